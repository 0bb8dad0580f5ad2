namespace RtPlanner.Rig;

/// <summary>A stop line on the route, with the lights that govern the way that the route goes on from it.</summary>
/// <param name="Distance">Along the route. Metres.</param>
/// <param name="Lights">At least one, in order of the number of directions that they govern, and then of id.</param>
internal sealed record Signal(double Distance, IReadOnlyList<TrafficLight> Lights)
{
    /// <summary>A lanelet that bends by less than this goes straight on. Radians.</summary>
    private const double StraightBend = 0.6;

    /// <summary>
    /// A lanelet whose end is farther than this from where the route leaves it was left by a lane change. Metres.
    /// </summary>
    private const double EndReach = 4;

    public int Id => Lights[0].Id;

    public static IEnumerable<Signal> Along(Polyline line, IReadOnlyList<Lanelet> lanelets)
    {
        for (int i = 0; i < lanelets.Count; i++)
        {
            var (lanelet, next) = (lanelets[i], i + 1 < lanelets.Count ? lanelets[i + 1] : null);
            var end = lanelet.Centre.Points[^1];
            if (lanelet == next || lanelet.Lights.Count == 0 || end.DistanceTo(line.Points[i]) > EndReach)
            {
                continue;
            }

            var turn = next is null ? Turns.Straight : next.Turn != Turns.None ? next.Turn
                : next.Bend switch { > StraightBend => Turns.Left, < -StraightBend => Turns.Right, _ => Turns.Straight };
            var lights = lanelet.Lights.Distinct().Where(light => (light.Governs & turn) != 0)
                .OrderBy(light => light.Directions).ThenBy(light => light.Id).ToList();
            if (lights.Count > 0)
            {
                double here = line.Distances[i];
                yield return new Signal(
                    line.Project(lanelet.StopPoint ?? end, here - lanelet.Centre.Length, here + Car.Length).Distance, lights);
            }
        }
    }

    /// <summary>While it is lit, a light for fewer directions overrules the others. Among equals, red holds.</summary>
    public bool IsRedAt(int step) =>
        Lights.FirstOrDefault(light => light.ColourAt(step) != LightColour.Inactive) is { } ruling
        && Lights.Any(light => light.Directions == ruling.Directions
            && light.ColourAt(step) is LightColour.Red or LightColour.RedYellow);

    /// <summary>The stretches of red between two steps: the first step of each, and the first after it.</summary>
    public IEnumerable<Interval> RedSpans(int first, int last)
    {
        for (int step = first; step <= last; step++)
        {
            int from = step;
            while (step <= last && IsRedAt(step))
            {
                step++;
            }

            if (step > from)
            {
                yield return new Interval(from, step);
            }
        }
    }
}
