namespace RtPlanner.Rig;

/// <summary>The flags that tell the planner of the road's friction and gradient. The vehicle model feels neither.</summary>
internal sealed class SurfaceAddition(double friction, double gradient) : IRunAddition
{
    private static readonly Flag Friction =
        new("--friction", "MU", "Tell the planner the road's coefficient of friction, from 0.05 to 2.");
    private static readonly Flag Gradient =
        new("--gradient", "RISE", "Tell the planner the road's rise over its run, from -0.4 to 0.4.");

    public static Flag[] Flags { get; } = [Friction, Gradient];

    public static IRunAddition Create(Arguments arguments, Terminal _) =>
        new SurfaceAddition(arguments.Number(Friction, 0, 0.05, 2), arguments.Number(Gradient, 0, -0.4, 0.4));

    public void Prepare(LoopSetup drive) => drive.Surface = (friction, gradient);
}
