namespace RtPlanner.Rig;

/// <summary>
/// Predicts from a participant's present and past alone: its acceleration fades, and it then holds its speed. It has one
/// future for each way that its lane goes on, or goes straight ahead if it follows none. The uncertainty grows with time, and a
/// future ends where a held speed stops being a fair guess.
/// </summary>
internal sealed class ObservedPredictor(Scenario scenario, RoadSurface road, Route route) : IPredictor
{
    /// <summary>Between predicted states. Seconds.</summary>
    private const double Spacing = 0.25;

    /// <summary>
    /// What crosses, joins or turns is predicted for this long, since drivers change speed at junctions. Seconds.
    /// </summary>
    private const double JunctionHorizon = 3;

    /// <summary>What follows in the ego's lane is predicted for this long, since it will adapt to the ego. Seconds.</summary>
    private const double FollowerHorizon = 2;

    /// <summary>
    /// Something drives along the ego's road if it is this near the route, and within 30° of it either way. Metres.
    /// </summary>
    private const double RoadReach = 12, ParallelCosine = 0.87;

    /// <summary>Something is in the ego's lane if their offsets from the route differ by less than this. Metres.</summary>
    private const double LaneReach = 2.5;

    /// <summary>
    /// The stretch of the route on which traffic is looked for, around the ego and around a predicted state. Metres.
    /// </summary>
    private const double Behind = 100, Ahead = 400, Stride = 20;

    /// <summary>Sideways drift dies away so that it covers no more than this time's worth. Seconds.</summary>
    private const double DriftTime = 1;

    /// <summary>Acceleration is measured over this time. Seconds.</summary>
    private const double AccelerationSpan = 0.4;

    /// <summary>It fades within these times, since pulling away lasts longer than a touch of the brakes. Seconds.</summary>
    private const double SpeedingUpTime = 3, SlowingTime = 1;

    /// <summary>More than this is taken for an error of measurement. m/s².</summary>
    private const double MostAcceleration = 3, MostBraking = 6;

    /// <summary>Below this speed a participant stands, and is predicted to stay. m/s.</summary>
    private const double StandingSpeed = 0.1;

    public void Predict(Participant participant, Interval span, double progress, Request request)
    {
        if (participant.SightingAt(scenario.StepAt(span.Low)) is not (>= 0 and int index))
        {
            return;
        }

        var seen = participant.Sightings[index];
        var (box, heading, speed) = (participant.BoxOf(seen), Vec.Towards(seen.Heading), SpeedOf(participant, index));
        var (along, offset) = route.Line.Project(box.Centre, progress - Behind, progress + Ahead);
        bool follows = along < progress && heading.Dot(route.Line.DirectionAt(along)) > ParallelCosine
            && Math.Abs(offset - route.Line.Project(Car.CentreOf(request.Ego), progress, progress).Offset) < LaneReach;

        double acceleration = AccelerationOf(participant, index);

        // With an occupancy set, which is a prediction already, only the present state is added.
        double now = seen.Step * scenario.Step;
        double duration = participant.Claims.Count > 0 ? 0 : follows ? FollowerHorizon : span.High - now;
        var ways = speed > StandingSpeed && participant.Type != "pedestrian"
            ? LaneWays.From(road, box.Centre, heading, Travel(speed, acceleration, duration))
            : [LaneWays.Straight(box.Centre, heading)];
        foreach (var way in ways)
        {
            var (first, near, steady) = (request.States.Count, along, true);
            foreach (var state in Follow(way, box, heading, speed, acceleration, duration))
            {
                steady = steady && (Math.Abs(speed) < 1 || KeepsToTheRoad(state, seen.Heading - box.Heading, ref near));
                if (!steady && state.Time > JunctionHorizon)
                {
                    break;
                }

                request.States.Add(state with { Time = now + state.Time });
            }

            request.EndStates(participant.Id, first, box, way.Probability, type: participant.ObstacleType);
        }
    }

    /// <summary>The states along a way, timed from now. The offset from the way stays, and a slant against it dies away.</summary>
    private static IEnumerable<PredictedState> Follow(
        Way way, Box box, Vec heading, double speed, double acceleration, double duration)
    {
        Vec direction = way.Line.DirectionAt(way.Start, Math.Max(1, box.Length / 2)), offset = box.Centre - way.Line.At(way.Start);
        double slant = direction.AngleTo(heading);
        for (double time = 0; time < duration + Spacing; time += Spacing)
        {
            double along = way.Start + direction.Dot(offset) + Travel(speed, acceleration, time), fading =
                1 / (1 + (time / DriftTime));
            var ahead = way.Line.DirectionAt(along, Math.Max(1, box.Length / 2));
            var centre = way.Line.At(along) + (ahead.Left * (direction.Cross(offset) + (speed * slant * time * fading)));
            double facing = box.Heading + direction.AngleTo(ahead) - (slant * (1 - (fading * fading)));
            yield return Uncertainty.State(time, centre, facing, ahead, speed);
        }
    }

    /// <summary>Whether a state lies along the route, with or against it. <paramref name="near"/> follows it there.</summary>
    private bool KeepsToTheRoad(in PredictedState state, double turnOfShape, ref double near)
    {
        (near, double offset) = route.Line.Project(new Vec(state.X, state.Y), near - Stride, near + Stride);
        return Math.Abs(offset) <= RoadReach
            && Math.Abs(Vec.Towards(state.Heading + turnOfShape).Dot(route.Line.DirectionAt(near))) > ParallelCosine;
    }

    /// <summary>The distance covered while the acceleration fades away. What brakes to rest stays there. Metres.</summary>
    private static double Travel(double speed, double acceleration, double time)
    {
        double fades = acceleration > 0 ? SpeedingUpTime : SlowingTime, gain = speed < StandingSpeed ? 0 : acceleration * fades / 2;

        // The acceleration falls in a straight line to nothing, and has then changed the speed by the gain.
        bool stops = gain < 0 && speed + gain < 0;
        double changing = Math.Min(time, stops ? fades * (1 - Math.Sqrt(1 + (speed / gain))) : fades), share = changing / fades;
        return (changing * (speed + (gain * share * (1 - (share / 3))))) + (stops ? 0 : (time - changing) * (speed + gain));
    }

    /// <summary>The mean over the last moments, within what a road vehicle can do.</summary>
    private double AccelerationOf(Participant participant, int index)
    {
        int before = Math.Max(0, index - (int)Math.Ceiling(AccelerationSpan / scenario.Step));
        double elapsed = (participant.Sightings[index].Step - participant.Sightings[before].Step) * scenario.Step;
        double change = SpeedOf(participant, index) - SpeedOf(participant, before);
        return Math.Clamp(change / Math.Max(elapsed, AccelerationSpan / 2), -MostBraking, MostAcceleration);
    }

    /// <summary>As recorded, or else from the last two positions.</summary>
    private double SpeedOf(Participant participant, int index)
    {
        var (before, seen) = (participant.Sightings[Math.Max(0, index - 1)], participant.Sightings[index]);
        double elapsed = Math.Max(1, seen.Step - before.Step) * scenario.Step;
        return seen.Speed ?? (seen.Position - before.Position).Dot(Vec.Towards(seen.Heading)) / elapsed;
    }
}
