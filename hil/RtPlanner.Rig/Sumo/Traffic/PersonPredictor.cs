namespace RtPlanner.Rig;

/// <summary>Predicts a person on foot from their pose, the crossings near them, and the lights.</summary>
internal sealed class PersonPredictor(Network network, double horizon)
{
    /// <summary>
    /// How long a person is taken to walk straight on: on a footway, where they may stop at the kerb, and on the road.
    /// </summary>
    private const double FootwayHorizon = 1.5, RoadHorizon = 4;

    /// <summary>A person is about to use a crossing from this far before it, facing it within 60°. Metres.</summary>
    private const double Approach = 3, FacingCosine = 0.5;

    /// <summary>A person this far into a crossing has left the kerb. Metres.</summary>
    private const double OffTheKerb = 0.3;

    /// <summary>The least speed on a crossing, and how long one may stand at it and still mean to cross. m/s; seconds.</summary>
    private const double WalkingSpeed = 1.2, Hesitation = 3;

    public Future Predict(RoadUser user, IReadOnlyDictionary<string, string> lights)
    {
        var (seen, near) = (user.Seen, network.LanesNear(user.Seen.Front, Approach));
        var heading = Vec.Towards(seen.Heading);
        foreach (var crossing in near.Where(lane => lane.Edge.Kind == EdgeKind.Crossing && user.StandingTime < Hesitation))
        {
            Vec one = crossing.Centre.Points[0], other = crossing.Centre.Points[^1];
            var (start, end) = heading.Dot(other - one) > 0 ? (one, other) : (other, one);
            var across = (end - start).Unit;
            double along = across.Dot(seen.Front - start), left = across.Dot(end - seen.Front);
            bool goesFirst = crossing.Entrance is { } entrance && LinkStates.IsProtected(entrance.StateUnder(lights));
            bool isInLine = heading.Dot(across) > FacingCosine && Math.Abs(across.Cross(seen.Front - start)) < crossing.Width / 2;
            if (isInLine && left > 0 && (along > OffTheKerb ? !user.Stands : goesFirst && along > -Approach))
            {
                double speed = Math.Max(seen.Speed, WalkingSpeed);
                return Future.Straight(user, across, speed, Math.Min(horizon, (left / speed) + FootwayHorizon));
            }
        }

        bool isOnRoad = near.Exists(lane => (lane.Edge.Kind == EdgeKind.Crossing || !lane.IsFootway)
            && lane.Centre.Project(seen.Front) is var (distance, offset)
            && distance > 0 && distance < lane.Centre.Length && Math.Abs(offset) < lane.Width / 2);
        return user.Stands ? Future.Straight(user, heading, 0, horizon)
            : Future.Straight(user, heading, seen.Speed, isOnRoad ? RoadHorizon : FootwayHorizon);
    }
}
