namespace RtPlanner;

/// <summary>The room that a <see cref="MotionModel"/> needs.</summary>
internal readonly record struct ModelSize(int Steps, int Degree, int Variables, int Outputs, int Couplings = 0)
{
    public int Points => (Degree * Steps) + 1;

    public static ModelSize OfAcceleration(int steps) => new(steps, 2, 2 * steps, 2 * Kernels.Padded((4 * steps) + 2));

    public static ModelSize OfJerk(int steps) => new(steps, 3, 2 * steps, 2 * Kernels.Padded((7 * steps) + 3));

    /// <summary>Enough for the acceleration model too.</summary>
    public static ModelSize OfCustom(int steps, int states, int controls, int controlRows) => new(
        steps, 2, Math.Max(2, controls) * steps,
        Math.Max(OfAcceleration(steps).Outputs, CustomOutputs(steps, states, controls, controlRows)),
        (steps + 1) * (states + controls) * (states + controls - 1) / 2);

    /// <summary>The control points and speeds of one axis.</summary>
    public static int CustomAxisOutputs(int steps) => Kernels.Padded((3 * steps) + 2);

    public static int CustomOutputs(int steps, int states, int controls, int controlRows) =>
        (2 * CustomAxisOutputs(steps)) + ((controls + controlRows) * steps) + ((states - LinearModel.LeastStates) * (steps + 1));
}
