namespace RtPlanner.Native;

#pragma warning disable CS0649 // The caller fills these structs.

/// <summary><c>rtp_traffic</c> after its size.</summary>
internal unsafe struct CTraffic
{
    public double Step;
    public int Steps;
    public void* Road;
    public nint RoadCount;
    public void* Obstacles;
    public nint ObstacleCount;
}

/// <summary><c>rtp_scene_obstacle</c> after its size.</summary>
internal unsafe struct CSceneObstacle
{
    public int Id;
    public double HalfLength, HalfWidth, Heading;
    public double* S, R;
}

#pragma warning restore CS0649

/// <summary>A copy of the caller's traffic in the core's form.</summary>
internal readonly unsafe struct StagedTraffic(int maxSteps, int maxObstacles, int maxStations, ref Arena arena)
{
    private readonly Block<RoadStation> _road = arena.Take<RoadStation>(maxStations);
    private readonly Block<SceneObstacle> _obstacles = arena.Take<SceneObstacle>(maxObstacles);
    private readonly Block<FrenetPoint> _centres = arena.Take<FrenetPoint>(maxObstacles * (maxSteps + 1));

    public bool Stage(void* traffic, scoped ref Error error, out Traffic staged)
    {
        staged = default;
        var given = default(CTraffic);
        if (!Arguments.Read("traffic", traffic, ref given, ref error)
            || !Arguments.Stage("road", given.Road, given.RoadCount, "maxStations", _road, ref error, out staged.Road)
            || !CArray<CSceneObstacle>.Open(new Place("obstacles"),
                given.Obstacles, given.ObstacleCount, ref error, out var obstacles)
            || !error.Fits("obstacles", obstacles.Count, "maxObstacles", _obstacles.Length))
        {
            return false;
        }

        // The core rejects a number of steps that is out of range, before it looks at any centre.
        int samples = given.Steps >= 1 && given.Steps <= maxSteps ? given.Steps + 1 : 0;
        for (int i = 0; i < obstacles.Count; i++)
        {
            var obstacle = obstacles[i];
            if (!Arguments.List(new Place("obstacles", i, "s"), obstacle.S, samples, ref error)
                || !Arguments.List(new Place("obstacles", i, "r"), obstacle.R, samples, ref error))
            {
                return false;
            }

            _obstacles[i] = new SceneObstacle(obstacle.Id, obstacle.HalfLength, obstacle.HalfWidth, obstacle.Heading);
            for (int p = 0; p < samples; p++)
            {
                _centres[(i * samples) + p] = new FrenetPoint(obstacle.S[p], obstacle.R[p]);
            }
        }

        (staged.Step, staged.Steps) = (given.Step, given.Steps);
        staged.Obstacles = _obstacles.First(obstacles.Count);
        staged.Centres = _centres.First(obstacles.Count * samples);
        return true;
    }
}
