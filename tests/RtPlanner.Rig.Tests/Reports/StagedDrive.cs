using System.Text.Json.Nodes;

namespace RtPlanner.Rig.Tests;

/// <summary>
/// A drive without a map, fed to a report as a recording is: a long left curve, which the ego follows as planned.
/// </summary>
internal sealed class StagedDrive
{
    public const double Period = 0.1, SpeedLimit = 16;

    private const double Radius = 400, LaneWidth = 3.5;

    private readonly Request _request = new() { Ego = new VehicleState { Speed = 15, Curvature = 1 / Radius } };

    public StagedDrive(int lanes)
    {
        _request.Path.AddRange(Enumerable.Range(-20, 250).Select(i => Place(2 * i, 0))
            .Select(point => new PathPoint
            {
                X = point.X,
                Y = point.Y,
                Right = LaneWidth / 2,
                Left = (lanes - 0.5) * LaneWidth,
                SpeedLimit = SpeedLimit
            }));
    }

    public DriveReport Report { get; } = new(PlannerConfig.Default);

    /// <summary>The data that a page carries.</summary>
    public static JsonNode DataOf(string html) =>
        JsonNode.Parse(html.Split("type=\"application/json\">")[1].Split("</script>")[0])!;

    /// <summary>
    /// Drives among the cars that <paramref name="traffic"/> gives for each cycle; its <paramref name="lost"/> answers never
    /// arrive.
    /// </summary>
    public StagedDrive Run(int cycles, Func<int, IEnumerable<(int Lane, double Start, double Speed)>> traffic, params int[] lost)
    {
        using var link = new LocalLink(PlannerConfig.Default);
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            _request.KeepTraffic(default);
            foreach (var (id, car) in traffic(cycle).Index())
            {
                int first = _request.States.Count;
                _request.States.AddRange(Enumerable.Range(0, 17).Select(i => Predict(car, i * 0.5)));
                _request.EndStates(id, first, new Box(default, 0, 4.5, 1.8));
            }

            var answer = link.Plan(_request);
            Report.Add(_request.AsSituation(), lost.Contains(cycle) ? null : answer, _request.Ego);
            _request.Ego = answer.Trajectory[1];
        }

        return this;
    }

    private static Vec Place(double distance, int lane) =>
        new Vec(0, Radius) + (Vec.Towards((distance / Radius) - (Math.PI / 2)) * (Radius - (lane * LaneWidth)));

    private PredictedState Predict((int Lane, double Start, double Speed) car, double ahead)
    {
        double time = _request.Ego.Time + ahead, distance = car.Start + (car.Speed * time);
        var (x, y) = Place(distance, car.Lane);
        return new PredictedState
        {
            Time = time,
            X = x,
            Y = y,
            Heading = distance / Radius,
            VarianceX = 0.02 * ahead,
            VarianceY = 0.005 * ahead
        };
    }
}
