namespace RtPlanner.Rig;

/// <summary>
/// Where a route runs out of map, the road ends, unless the scenario shows that only the map does: traffic flows that way,
/// or the goal asks for a speed from which nobody could stop there. The path then goes on straight, behind a stop line that
/// holds for as long as the drive must stay on the map.
/// </summary>
/// <param name="Distance">Along the route. Metres.</param>
/// <param name="Until">When the line opens. Seconds.</param>
internal sealed record MapBorder(double Distance, double Until)
{
    /// <summary>The stop line's name in the planner's reasons. CommonRoad's own ids start at 1.</summary>
    public const int Id = 0;

    /// <summary>Traffic at this speed is not heading into a dead end. m/s.</summary>
    private const double FlowingSpeed = 5;

    /// <summary>A goal's least speed must be shed at this rate, for the road to end behind it. m/s².</summary>
    private const double GentleBraking = 2;

    /// <summary>A slanted border narrows the last few points, so the road goes on from the widest of this many.</summary>
    private const int LastPoints = 4;

    /// <summary>The border and the path continued beyond it to a length, or null and the path as it is.</summary>
    public static (MapBorder? Border, PathPoint[] Path) Cross(
        Scenario scenario, Polyline line, PathPoint[] path, Goal goal, double length)
    {
        bool placed = goal.Parts.HasFlag(GoalParts.Place);
        bool rushed = placed && goal.MinSpeed > 0
            && goal.MaxDistance + Car.Length + (goal.MinSpeed * goal.MinSpeed / (2 * GentleBraking)) > line.Length;
        if (line.Length >= length || path.Length <= LastPoints || !(rushed || TrafficFlow.SpeedAtStart(scenario) >= FlowingSpeed))
        {
            return (null, path);
        }

        int last = Enumerable.Range(path.Length - LastPoints, LastPoints)
            .Reverse().MaxBy(i => Math.Round(path[i].Left + path[i].Right));
        Vec end = line.Points[last], direction = line.DirectionAt(line.Distances[last]);
        var beyond =
            from along in Polyline.Stations(0, length - line.Distances[last], CentreLine.Spacing).Skip(1)
            let point = end + (direction * along)
            select path[last] with { X = point.X, Y = point.Y };
        return (new MapBorder(line.Distances[last], rushed ? goal.From : scenario.Problem.LastStep * scenario.Step),
            [.. path[..(last + 1)], .. beyond]);
    }
}
