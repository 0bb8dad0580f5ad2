using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner.Native;

/// <summary>
/// <c>rtp_self_test</c>: problems whose answers are known from elsewhere, through the arithmetic, the solvers and the search.
/// </summary>
internal static class SelfTest
{
    private const int Steps = 10;

    /// <summary>
    /// The optima of the overtake in the C example, by an independent exact solver, to the digits that it printed.
    /// </summary>
    private const double CostWithoutMargin = 38.7661814, CostWithMargin = 40.3724966, CostTolerance = 1e-6;

    /// <summary>From 1 to the next double.</summary>
    private const double LastDigit = 1.0 / (1L << 52);

    /// <summary>The check value in the definition of CRC-32C.</summary>
    private const uint ChecksumOfDigits = 0xE3069283;

    [UnmanagedCallersOnly(EntryPoint = "managed_rtp_self_test")]
    public static CError Run(nint memory, nint size)
    {
        try
        {
            var error = default(Error);
            var config = ScenePlannerConfig.Default with { MaxSteps = Steps, MaxObstacles = 2, NodeBytes = 1 << 16 };
            _ = Arguments.Succeeds(ScenePlanner.Create(config, Workspace.Wrap(memory, size), out var planner), ref error)
                && Expect("the sine of 30 degrees", Trig.SinCos(Math.PI / 6).Sin, 0.5, 1e-15, ref error)
                && Expect("the arctangent of 1", Trig.Atan2(1, 1), Math.PI / 4, 1e-15, ref error)
                && Expect("the checksum", Checksum.Of("123456789"u8), ChecksumOfDigits, 0, ref error)
                && Expect("a sum that rounds down", 1 + Opaque(LastDigit, 0.25), 1, 0, ref error)
                && Expect("a sum that rounds up", 1 + Opaque(LastDigit, 0.75), 1 + LastDigit, 0, ref error)
                && Expect("a subnormal number", BitConverter.DoubleToInt64Bits(Opaque(double.Epsilon, 2)), 2, 0, ref error)
                && Overtake(planner, margin: 0, CostWithoutMargin, ref error)
                && Overtake(planner, margin: 1, CostWithMargin, ref error);
            return error;
        }
        catch (Exception) { return CError.Fault(); }
    }

    /// <summary>
    /// A product that the compiler leaves to the processor, so that it shows the rounding and flushing modes that the call has set.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Opaque(double value, double factor) => value * factor;

    private static bool Overtake(ScenePlanner planner, double margin, double cost, ref Error error)
    {
        ReadOnlySpan<RoadStation> road = [new(0, -1, 4.5), new(1000, -1, 4.5)];
        ReadOnlySpan<SceneObstacle> cars = [new(1, 5, 2, 0), new(2, 5, 2, 0)];
        Span<FrenetPoint> centres = stackalloc FrenetPoint[2 * (Steps + 1)];
        for (int p = 0; p <= Steps; p++)
        {
            (centres[p], centres[Steps + 1 + p]) = (new FrenetPoint(30 + (14 * p), 0), new FrenetPoint(-19 + (24 * p), 3.5));
        }

        var scene = new Scene
        {
            Traffic = new Traffic { Step = 1, Steps = Steps, Road = road, Obstacles = cars, Centres = centres },
            Ego = new SceneState(0, 0, Speed: 20, 0),
            Limits = new SceneLimits(MinSpeed: 0, MaxSpeed: 35, MinAccel: -5, MaxAccel: 2.5, MaxLateralAccel: 2.5, MaxSlope: 0.2),
            Target = new SceneTarget(Speed: 20, 0),
            Weights = new SceneWeights(1, 1, 1, 0, 0),
            MinMargin = margin,
        };
        return Arguments.Succeeds(planner.Solve(scene, default, out var result), ref error)
            && Expect("the cost of an overtake", result.Search.Cost, cost, CostTolerance, ref error);
    }

    private static bool Expect(string what, double value, double known, double tolerance, ref Error error) =>
        Math.Abs(value - known) <= tolerance || error.Fail(
            ErrorCode.Internal,
            $"self-test: {what} is off by {value - known}; check the memory and the processor");
}
