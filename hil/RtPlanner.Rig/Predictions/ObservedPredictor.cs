namespace RtPlanner.Rig;

/// <summary>
/// Predicts from a participant's present and past alone: it holds its speed along its lane, with one future for each way
/// that the lane goes on, or straight ahead if it follows none. The uncertainty grows with time.
/// </summary>
internal sealed class ObservedPredictor(Scenario scenario, RoadSurface road) : IPredictor
{
    /// <summary>Between predicted states. Seconds.</summary>
    private const double Spacing = 0.25;

    private const int MostFutures = 3;

    /// <summary>A participant follows a lane if it is this near it and this well aligned. Metres; radians.</summary>
    private const double LaneReach = 0.3, LaneAngle = 0.6;

    /// <summary>A lane whose direction is off by this, or its centre by this, is half as likely to be the one followed. Radians; metres.</summary>
    private const double AngleDoubt = 0.15, OffsetDoubt = 0.8;

    /// <summary>Sideways drift dies away so that it covers no more than this time's worth. Seconds.</summary>
    private const double DriftTime = 1;

    /// <summary>The growth of the standard deviation along and across the way. m/s.</summary>
    private const double AlongGrowth = 0.4, AcrossGrowth = 0.03;

    /// <summary>Below this speed it is taken to stand, and its place grows no less certain. m/s.</summary>
    private const double StandingSpeed = 0.1;

    public void Predict(Participant participant, Interval span, Request request)
    {
        if (participant.SightingAt(scenario.StepAt(span.Low)) is not (>= 0 and int index))
        {
            return;
        }

        var seen = participant.Sightings[index];
        var (box, speed) = (participant.BoxOf(seen), SpeedOf(participant, index));
        double now = seen.Step * scenario.Step, duration = participant.Claims.Count > 0 ? 0 : span.High - now;
        var heading = Vec.Towards(seen.Heading);
        var ways = speed > StandingSpeed && participant.Type != "pedestrian" ? Ways(box.Centre, heading, speed * duration) : [];
        double total = ways.Sum(way => way.Weight);
        foreach (var (line, start, weight) in ways.Count > 0 ? ways : [(new Polyline([box.Centre, box.Centre + heading]), 0, total = 1)])
        {
            var direction = line.DirectionAt(start, box.Length / 2);
            var offset = box.Centre - line.At(start);
            double turn = direction.AngleTo(heading), lead = direction.Dot(offset), aside = direction.Cross(offset);
            double unrest = Math.Min(1, Math.Abs(speed));
            int first = request.States.Count;
            for (double time = 0; time < duration + Spacing; time += Spacing)
            {
                double along = start + lead + (speed * time), fading = 1 / (1 + (time / DriftTime));
                var ahead = line.DirectionAt(along, box.Length / 2);
                var centre = line.At(along) + (ahead.Left * (aside + (speed * turn * time * fading)));
                double bearing = box.Heading + direction.AngleTo(ahead) - (turn * (1 - (fading * fading)));
                request.States.Add(Uncertain(now + time, centre, bearing, ahead * (unrest * AlongGrowth * time), ahead.Left * (unrest * AcrossGrowth * time)));
            }

            request.EndStates(participant.Id, first, box, weight / total);
        }
    }

    /// <summary>A state whose covariance has the two given deviations as its axes.</summary>
    private static PredictedState Uncertain(double time, Vec centre, double heading, Vec along, Vec across) => new()
    {
        Time = time,
        X = centre.X,
        Y = centre.Y,
        Heading = heading,
        VarianceX = (along.X * along.X) + (across.X * across.X),
        VarianceY = (along.Y * along.Y) + (across.Y * across.Y),
        CovarianceXY = (along.X * along.Y) + (across.X * across.Y),
    };

    /// <summary>As recorded, or else from the last two positions.</summary>
    private double SpeedOf(Participant participant, int index)
    {
        var (before, seen) = (participant.Sightings[Math.Max(0, index - 1)], participant.Sightings[index]);
        return seen.Speed ?? (index == 0 ? 0 : (seen.Position - before.Position).Dot(Vec.Towards(seen.Heading)) / ((seen.Step - before.Step) * scenario.Step));
    }

    /// <summary>The likeliest centre lines that lead on from a pose for a length, each with the pose's distance along it.</summary>
    private List<(Polyline Line, double Start, double Weight)> Ways(Vec position, Vec heading, double length)
    {
        var lanelets = road.Near(position, LaneReach).Select(tile => tile.Lanelet).Distinct().OrderBy(lanelet => lanelet.Id).ToList();
        var ways =
            from lanelet in lanelets
            where !lanelet.Successors.Any(next => next != lanelet && lanelets.Contains(next) && next.Outline.Contains(position))
            let place = lanelet.Centre.Project(position)
            let turn = lanelet.Centre.DirectionAt(place.Distance, 1).AngleTo(heading)
            where Math.Abs(turn) <= LaneAngle
            let misfit = new Vec(turn / AngleDoubt, place.Offset / OffsetDoubt)
            let fit = 1 / (1 + misfit.Dot(misfit))
            from chain in Chains([lanelet], place.Distance + length - lanelet.Centre.Length, fit * fit).Take(MostFutures * MostFutures)
            orderby chain.Weight descending
            select (chain.Lanelets, Start: place.Distance, chain.Weight);
        return [.. ways.Take(MostFutures).Select(way => (new Polyline(way.Lanelets.SelectMany(lanelet => lanelet.Centre.Points)), way.Start, way.Weight))];
    }

    /// <summary>Every way on from a chain of lanelets, the straightest first. A fork shares its weight out evenly.</summary>
    private static IEnumerable<(Lanelet[] Lanelets, double Weight)> Chains(Lanelet[] chain, double missing, double weight)
    {
        const int LongestChain = 64;
        var next = chain[^1].Successors;
        return missing <= 0 || next.Count == 0 || chain.Length == LongestChain ? [(chain, weight)]
            : next.OrderBy(lanelet => Math.Abs(lanelet.Bend)).SelectMany(lanelet => Chains([.. chain, lanelet], missing - lanelet.Centre.Length, weight / next.Count));
    }
}
