namespace RtPlanner;

// The checks of the arguments.
public readonly partial struct Partition
{
    /// <summary>The limits of a configuration. Together they keep every block's length within 32 bits.</summary>
    internal const int MostObstacles = 4096, MostSteps = 4096, MostStations = 1 << 20, MostCells = 1 << 22;

    /// <summary>A time may be past the horizon by this share of it, as a sum of steps can be.</summary>
    private const double HorizonRounding = 1e-12;

    private static bool CheckConfig(in PartitionConfig config, ref Error error)
    {
        var place = new Place("config");
        return error.Within(place, "maxObstacles", config.MaxObstacles, 0, MostObstacles)
            && error.Within(place, "maxSteps", config.MaxSteps, 1, MostSteps)
            && error.Within(place, "maxStations", config.MaxStations, 2, MostStations)
            && error.Within(place, "maxCells", config.MaxCells, 1, MostCells);
    }

    private static bool CheckPoint(FrenetPoint point, ref Error error) =>
        error.Within(new Place("point"), "s", point.S, -TrafficCheck.MaxDistance, TrafficCheck.MaxDistance)
        && error.Within(new Place("point"), "r", point.R, -TrafficCheck.MaxDistance, TrafficCheck.MaxDistance);

    private bool CheckCreated(ref Error error) =>
        _state.Length > 0 || error.Fail(ErrorCode.NullPointer, $"partition was never created");

    internal bool CheckLoaded(ref Error error) =>
        CheckCreated(ref error)
        && (Graph.Space.Steps > 0 || error.Fail(ErrorCode.InvalidValue, $"partition has no traffic yet; load some first"));

    private bool CheckTime(in Place place, double time, ref Error error) =>
        (time >= 0 && time <= Graph.Space.Horizon * (1 + HorizonRounding))
        || error.Fail(ErrorCode.InvalidValue, $"{place} is {time} s, but must be from 0 to {Graph.Space.Horizon}");

    private bool CheckCell(in Place place, int cell, ref Error error) =>
        (cell >= 0 && cell < Graph.Pool.Count)
        || error.Fail(
            ErrorCode.InvalidValue,
            $"{place} is {cell}, but must be one of the {Graph.Pool.Count} cells built since the last load");

    private bool CheckPair(int first, int second, ref Error error) =>
        CheckCell(new Place("first"), first, ref error) && CheckCell(new Place("second"), second, ref error);

    private bool CheckRoomForSides(int room, ref Error error) =>
        room >= Graph.Space.Obstacles
        || error.Fail(
            ErrorCode.TooLittleMemory, $"sides has room for {room} entries, but there are {Graph.Space.Obstacles} obstacles");

    private bool CheckSignature(int trapeze, ReadOnlySpan<Side> sides, ref Error error)
    {
        if (sides.Length != Graph.Space.Obstacles)
        {
            return error.Fail(
                ErrorCode.InvalidValue, $"sides has {sides.Length} entries, but there are {Graph.Space.Obstacles} obstacles");
        }

        for (int n = 0; n < sides.Length; n++)
        {
            if (sides[n] is < Side.Front or > Side.Right)
            {
                return error.Fail(ErrorCode.InvalidValue, $"sides[{n}] is {(int)sides[n]}, but must be from 0 to 3");
            }
        }

        return error.Within(new Place(""), "trapeze", trapeze, 0, Trapezes.Length - 1);
    }

    internal bool CheckPath(ReadOnlySpan<int> path, ref Error error)
    {
        for (int i = 0; i < path.Length; i++)
        {
            if (!CheckCell(new Place("path", i), path[i], ref error))
            {
                return false;
            }
        }

        return path.Length > 0 || error.Fail(ErrorCode.InvalidValue, $"path has 0 entries, but needs at least 1");
    }

    private bool CheckTimes(ReadOnlySpan<double> times, int transitions, ref Error error)
    {
        for (int i = 0; i < times.Length; i++)
        {
            if (!CheckTime(new Place("times", i), times[i], ref error))
            {
                return false;
            }

            if (i > 0 && times[i] <= times[i - 1])
            {
                return error.Fail(ErrorCode.InvalidValue,
                    $"times[{i}] is {times[i]} s, but must be after the one before it ({times[i - 1]} s)");
            }
        }

        return times.Length == transitions
            || error.Fail(
                ErrorCode.InvalidValue, $"times has {times.Length} entries, but the path has {transitions} transitions");
    }
}
