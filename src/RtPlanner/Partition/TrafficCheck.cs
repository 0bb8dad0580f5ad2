namespace RtPlanner;

/// <summary>Checks a <see cref="Traffic"/>. Errors name values by the keys of the scene file.</summary>
internal static class TrafficCheck
{
    /// <summary>The largest coordinate or size: up to here rounding stays far below the gates' tolerance. Metres.</summary>
    public const double MaxDistance = 1e6;

    /// <summary>From a millisecond to well over any useful step. Seconds.</summary>
    public const double MinStep = 1e-3, MaxStep = 100;

    /// <summary>Headings need not be wrapped, but one beyond this is surely not in radians.</summary>
    private const double MaxHeading = 1e3;

    public static bool Check(this in Traffic traffic, int maxSteps, int maxObstacles, int maxStations, ref Error error) =>
        error.Within(new Place(""), "step", traffic.Step, MinStep, MaxStep)
        && (traffic.Steps >= 1 || error.Fail(ErrorCode.InvalidValue, $"steps is {traffic.Steps}, but must be at least 1"))
        && (traffic.Steps <= maxSteps
            || error.Fail(ErrorCode.OverCapacity, $"steps is {traffic.Steps}, but maxSteps is {maxSteps}"))
        && error.Fits("obstacles", traffic.Obstacles.Length, "maxObstacles", maxObstacles)
        && error.Fits("road.s", traffic.Road.Length, "maxStations", maxStations)
        && CheckRoad(traffic.Road, ref error)
        && CheckObstacles(traffic, ref error);

    private static bool CheckRoad(ReadOnlySpan<RoadStation> road, ref Error error)
    {
        if (road.Length < 2)
        {
            return error.Fail(ErrorCode.InvalidValue, $"road.s has {road.Length} entries, but needs at least 2");
        }

        for (int k = 0; k < road.Length; k++)
        {
            var (s, right, left) = road[k];
            if (!(InRange(s) && InRange(right) && InRange(left) && right <= left && (k == 0 || s > road[k - 1].S)))
            {
                return ExplainStation(road, k, ref error);
            }
        }

        return true;
    }

    private static bool ExplainStation(ReadOnlySpan<RoadStation> road, int k, ref Error error)
    {
        var (s, right, left) = road[k];
        return CheckCoordinate(new Place("road.s", k), s, ref error)
            && CheckCoordinate(new Place("road.right", k), right, ref error)
            && CheckCoordinate(new Place("road.left", k), left, ref error)
            && (right > left
                ? error.Fail(ErrorCode.InvalidValue, $"road.left[{k}] is {left}, but must be at least road.right[{k}] ({right})")
                : error.Fail(
                    ErrorCode.InvalidValue, $"road.s[{k}] is {s}, but must be greater than the one before it ({road[k - 1].S})"));
    }

    private static bool CheckObstacles(in Traffic traffic, ref Error error)
    {
        long needed = (long)traffic.Obstacles.Length * (traffic.Steps + 1);
        if (traffic.Centres.Length != needed)
        {
            return error.Fail(
                ErrorCode.InvalidValue,
                $"centres has {traffic.Centres.Length} entries, but needs {needed}: steps + 1 for each obstacle");
        }

        for (int n = 0; n < traffic.Obstacles.Length; n++)
        {
            var (place, obstacle) = (new Place("obstacles", n), traffic.Obstacles[n]);
            if (!(error.Within(place, "halfLength", obstacle.HalfLength, 0, MaxDistance)
                && error.Within(place, "halfWidth", obstacle.HalfWidth, 0, MaxDistance)
                && error.Within(place, "heading", obstacle.Heading, -MaxHeading, MaxHeading)))
            {
                return false;
            }

            var centres = traffic.CentresOf(n);
            for (int p = 0; p < centres.Length; p++)
            {
                if (!(InRange(centres[p].S) && InRange(centres[p].R)))
                {
                    return CheckCoordinate(new Place("obstacles", n, "s", p), centres[p].S, ref error)
                        && CheckCoordinate(new Place("obstacles", n, "r", p), centres[p].R, ref error);
                }
            }
        }

        return true;
    }

    private static bool InRange(double coordinate) => Math.Abs(coordinate) <= MaxDistance;

    private static bool CheckCoordinate(in Place place, double value, ref Error error) =>
        InRange(value)
            || error.Fail(ErrorCode.InvalidValue, $"{place} is {value}, but must be from {-MaxDistance} to {MaxDistance}");
}
