using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// The limits of every input of a cycle. They are wide: they catch what cannot be meant, and keep the arithmetic finite.
/// </summary>
internal static class SituationCheck
{
    public const int MaxAlternatives = 4;

    /// <summary>Holds Unix time, to a few microseconds. Seconds.</summary>
    private const double Latest = 1e10;

    private const double Far = Polyline.MaxCoordinate;

    /// <summary>Headings need not be wrapped, but beyond this they have lost digits. Radians.</summary>
    private const double MostTurned = 1e6;

    /// <summary>m/s.</summary>
    private const double Fastest = 150;

    /// <summary>A speed down to this is taken as sensor noise at rest; the planner does not reverse. m/s.</summary>
    private const double Slowest = -1;

    /// <summary>The longest side of a rectangle, and the greatest standard deviation. Metres.</summary>
    private const double Largest = 1e4;

    public static bool Passes(in Situation situation, in PlannerConfig config, ref Error error) =>
        Ego(situation.Ego, ref error)
        && Polyline.Check(situation.Path, config.MaxPathPoints, ref error)
        && error.Fits("obstacles", situation.Obstacles.Length, "maxObstacles", config.MaxObstacles)
        && error.Fits("states", situation.States.Length, "maxStates", config.MaxStates)
        && error.Fits("occupancies", situation.Occupancies.Length, "maxStates", config.MaxStates)
        && error.Fits("vertices", situation.Vertices.Length, "maxVertices", config.MaxVertices)
        && error.Fits("stopLines", situation.StopLines.Length, "maxRules", config.MaxRules)
        && error.Fits("sideRules", situation.SideRules.Length, "maxRules", config.MaxRules)
        && Obstacles(situation.Predictions, situation.Ego.Time - config.MaxPredictionAge, ref error)
        && Rules(situation.StopLines, situation.SideRules, ref error)
        && Goal(situation.Goal, ref error)
        && error.Within(new Place(""), "desiredSpeed", situation.DesiredSpeed, 0, Fastest)
        && error.Within(new Place(""), "alternatives", situation.Alternatives, 0, MaxAlternatives)
        && (situation.Friction == 0 || error.Within(new Place(""), "friction", situation.Friction, 0.05, 2))
        && error.Within(new Place(""), "gradient", situation.Gradient, -0.4, 0.4)
        && error.Within(new Place(""), "followingTime", situation.FollowingTime, 0, 10);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasCorners(in Place place, int vertices, ref Error error) =>
        vertices >= 3 || TooFewCorners(place, vertices, ref error);

    private static bool TooFewCorners(in Place place, int vertices, ref Error error) =>
        error.Fail(ErrorCode.InvalidValue, $"{place}.vertexCount is {vertices}, but must be at least 3");

    private static bool Ego(in VehicleState ego, ref Error error)
    {
        var place = new Place("ego");
        return error.Within(place, "time", ego.Time, -Latest, Latest)
            && Position(place, ego.X, ego.Y, ref error)
            && error.Within(place, "heading", ego.Heading, -MostTurned, MostTurned)
            && error.Within(place, "curvature", ego.Curvature, -30, 30)
            && error.Within(place, "speed", ego.Speed, Slowest, Fastest)
            && error.Within(place, "acceleration", ego.Acceleration, -100, 100);
    }

    private static bool Position(in Place place, double x, double y, ref Error error) =>
        error.Within(place, "x", x, -Far, Far) && error.Within(place, "y", y, -Far, Far);

    private static bool Obstacles(in Predictions predictions, double oldest, ref Error error)
    {
        for (int i = 0; i < predictions.Obstacles.Length; i++)
        {
            ref readonly var obstacle = ref predictions.Obstacles[i];
            var place = new Place("obstacles", i);
            bool polygons = obstacle.Kind == ObstacleKind.Occupancy;
            int available = polygons ? predictions.Occupancies.Length : predictions.States.Length;
            if (!(error.Within(place, "id", obstacle.Id, 0, int.MaxValue)
                && error.Within(place, "kind", (int)obstacle.Kind, 0, (int)ObstacleKind.Occupancy)
                && error.Within(place, "type", (int)obstacle.Type, 0, (int)ObstacleType.Pedestrian)
                && error.Within(place, "marks", (int)obstacle.Marks, 0, (int)(ObstacleMarks.Priority | ObstacleMarks.Vouched))
                && error.Within(place, "probability", obstacle.Probability, 0, 1)
                && error.Within(place, "first", obstacle.First, 0, available)
                && (obstacle.Count > 0
                || error.Fail(ErrorCode.InvalidValue, $"{place}.count is {obstacle.Count}, but must be at least 1"))
                && error.Within(place, "count", obstacle.Count, 0,
                    Math.Min(available - obstacle.First, obstacle.Kind == ObstacleKind.Fixed ? 1 : int.MaxValue))
                && (polygons ? Occupancies(i, predictions, oldest, ref error) : Rectangle(i, predictions, oldest, ref error))))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Rectangle(int index, in Predictions predictions, double oldest, ref Error error)
    {
        ref readonly var obstacle = ref predictions.Obstacles[index];
        var states = predictions.StatesOf(obstacle);
        bool passes = error.Within(new Place("obstacles", index), "length", obstacle.Length, 0, Largest)
            && error.Within(new Place("obstacles", index), "width", obstacle.Width, 0, Largest);
        for (int k = ArePlainlyValid(states) ? states.Length : 0; k < states.Length && passes; k++)
        {
            ref readonly var state = ref states[k];
            var place = new Place("obstacles", index, "states", k);
            passes = error.Within(place, "time", state.Time, -Latest, Latest)
                && (k == 0 || state.Time > states[k - 1].Time || OutOfOrder(place, state.Time, states[k - 1].Time, ref error))
                && Position(place, state.X, state.Y, ref error)
                && error.Within(place, "heading", state.Heading, -MostTurned, MostTurned)
                && error.Within(place, "varianceX", state.VarianceX, 0, Largest * Largest)
                && error.Within(place, "varianceY", state.VarianceY, 0, Largest * Largest)
                && (state.CovarianceXY * state.CovarianceXY <= state.VarianceX * state.VarianceY * (1 + 1e-9)
                || Indefinite(place, state, ref error));
        }

        return passes && (obstacle.Kind == ObstacleKind.Fixed || states[0].Time >= oldest - Seconds.Instant || error.Fail(
            ErrorCode.InvalidValue,
            $"obstacles[{index}].states[0].time is {states[0].Time} s, which is stale: "
            + $"by maxPredictionAge it must be at least {Math.Round(oldest, 6)} s"));
    }

    /// <summary>
    /// A quick test without branches that passes nearly all valid states, and nothing else. NaN fails a comparison.
    /// </summary>
    private static bool ArePlainlyValid(ReadOnlySpan<PredictedState> states)
    {
        const double mostVariance = Largest * Largest;
        Vector256<double> sizes = Vector256.Create(Latest, Far, Far, MostTurned), holds = Vector256<double>.AllBitsSet;
        Vector128<double> spreadHolds = Vector128<double>.AllBitsSet;
        double before = double.MinValue, leastStep = 1, leastDeterminant = 0, covariances = 0;
        foreach (ref readonly var state in states)
        {
            var variances = Vector128.LoadUnsafe(in state.VarianceX);
            holds &= Vector256.LessThanOrEqual(Vector256.Abs(Vector256.LoadUnsafe(in state.Time)), sizes);
            spreadHolds &= Vector128.GreaterThanOrEqual(variances, Vector128<double>.Zero)
                & Vector128.LessThanOrEqual(variances, Vector128.Create(mostVariance));
            double square = state.CovarianceXY * state.CovarianceXY;
            (leastStep, before, covariances) = (Min(leastStep, state.Time - before), state.Time, covariances + square);
            leastDeterminant = Min(leastDeterminant, (state.VarianceX * state.VarianceY) - square);
        }

        return (holds.GetLower() & holds.GetUpper() & spreadHolds).AsUInt64() == Vector128<ulong>.AllBitsSet
            && double.IsFinite(covariances) && leastStep > 0 && leastDeterminant >= 0;
    }

    private static bool OutOfOrder(in Place place, double time, double before, ref Error error) =>
        error.Fail(ErrorCode.InvalidValue, $"{place}.time is {time} s, but must be after the state before it ({before} s)");

    private static bool Indefinite(in Place place, in PredictedState state, ref Error error) => error.Fail(
        ErrorCode.InvalidValue,
        $"{place}.covarianceXY is {state.CovarianceXY}, but a positive semi-definite covariance "
        + $"allows at most {Math.Sqrt(state.VarianceX * state.VarianceY)} in size");

    private static bool Occupancies(int index, in Predictions predictions, double oldest, ref Error error)
    {
        var occupancies = predictions.OccupanciesOf(predictions.Obstacles[index]);
        double last = double.MinValue;
        for (int k = 0; k < occupancies.Length; k++)
        {
            ref readonly var occupancy = ref occupancies[k];
            last = Math.Max(last, occupancy.Until);
            if (IsPlainlyValid(occupancy, predictions.Vertices))
            {
                continue;
            }

            var place = new Place("obstacles", index, "occupancies", k);
            if (!(Window(place, occupancy.From, occupancy.Until, ref error)
                && error.Within(place, "firstVertex", occupancy.FirstVertex, 0, predictions.Vertices.Length)
                && HasCorners(place, occupancy.VertexCount, ref error)
                && error.Within(place, "vertexCount", occupancy.VertexCount, 0, predictions.Vertices.Length - occupancy.FirstVertex)
                && Polygon(place, predictions.VerticesOf(occupancy), ref error)))
            {
                return false;
            }
        }

        return last >= oldest - Seconds.Instant || error.Fail(
            ErrorCode.InvalidValue,
            $"obstacles[{index}].occupancies end at {last} s, which is stale: "
            + $"by maxPredictionAge they must reach {Math.Round(oldest, 6)} s");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainlyValid(in Occupancy occupancy, ReadOnlySpan<WorldPoint> vertices)
    {
        if (!(Math.Abs(occupancy.From) <= Latest && occupancy.Until >= occupancy.From && occupancy.VertexCount >= 3
            && occupancy.FirstVertex >= 0 && occupancy.VertexCount <= vertices.Length - occupancy.FirstVertex))
        {
            return false;
        }

        double sum = 0;
        foreach (var (x, y) in vertices.Slice(occupancy.FirstVertex, occupancy.VertexCount))
        {
            sum += Math.Abs(x) + Math.Abs(y);
        }

        return sum <= Far;
    }

    private static bool Polygon(in Place place, ReadOnlySpan<WorldPoint> vertices, ref Error error)
    {
        for (int v = 0; v < vertices.Length; v++)
        {
            var (x, y) = vertices[v];
            if (!(Math.Abs(x) <= Far && Math.Abs(y) <= Far))
            {
                return error.Fail(ErrorCode.InvalidValue,
                    $"{place}.vertices[{v}] is ({x}, {y}), but each must be from {-Far} to {Far}");
            }
        }

        return true;
    }

    private static bool Window(in Place place, double from, double until, ref Error error) =>
        error.Within(place, "from", from, -Latest, Latest) && error.Within(place, "until", until, from, double.PositiveInfinity);

    private static bool Rules(ReadOnlySpan<StopLine> lines, ReadOnlySpan<SideRule> rules, ref Error error)
    {
        bool passes = true;
        for (int i = 0; i < lines.Length && passes; i++)
        {
            var place = new Place("stopLines", i);
            passes = error.Within(place, "id", lines[i].Id, 0, int.MaxValue)
                && error.Within(place, "distance", lines[i].Distance, -Far, Far)
                && Window(place, lines[i].From, lines[i].Until, ref error)
                && error.Within(place, "kind", (int)lines[i].Kind, 0, (int)StopLineKind.KeepClear)
                && (lines[i].Kind != StopLineKind.KeepClear
                    || error.Within(place, "endDistance", lines[i].EndDistance, lines[i].Distance, Far));
        }

        for (int i = 0; i < rules.Length && passes; i++)
        {
            var place = new Place("sideRules", i);
            passes = error.Within(place, "side", (int)rules[i].Side, 0, (int)Side.Right)
                && error.Within(place, "kind", (int)rules[i].Kind, 0, (int)SideRuleKind.Require);
        }

        return passes;
    }

    private static bool Goal(in Goal goal, ref Error error)
    {
        const GoalParts all = GoalParts.Place | GoalParts.Time | GoalParts.Speed | GoalParts.Heading;
        var place = new Place("goal");
        return error.Within(place, "parts", (int)goal.Parts, 0, (int)all)
            && (!goal.Has(GoalParts.Place)
                || (Range("minDistance", goal.MinDistance, "maxDistance", goal.MaxDistance, Far, ref error)
                    && Range("minOffset", goal.MinOffset, "maxOffset", goal.MaxOffset, Far, ref error)))
            && (!goal.Has(GoalParts.Time) || Window(place, goal.From, goal.Until, ref error))
            && (!goal.Has(GoalParts.Speed) || Range("minSpeed", goal.MinSpeed, "maxSpeed", goal.MaxSpeed, Far, ref error))
            && (!goal.Has(GoalParts.Heading)
            || Range("minHeading", goal.MinHeading, "maxHeading", goal.MaxHeading, MostTurned, ref error));
    }

    private static bool Range(string lowName, double low, string highName, double high, double size, ref Error error) =>
        error.Within(new Place("goal"), lowName, low, -size, size) && error.Within(new Place("goal"), highName, high, low, size);
}
