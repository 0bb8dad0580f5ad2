using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>The state of a chain of three integrators, such as position, speed and acceleration, or a factor for each.</summary>
internal readonly record struct Triple(double First, double Second, double Third)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Triple other) => (First * other.First) + (Second * other.Second) + (Third * other.Third);
}

/// <summary>
/// One step of a chain: x′ = A·x + B·u + drift, where A is upper triangular with ones on its diagonal. It costs
/// Σ weight·(x′ − target)² + weight·(u − target)².
/// </summary>
internal struct ChainStep
{
    /// <summary>The entries of A above its diagonal.</summary>
    public double A12, A13, A23;
    public Triple B, Drift, Weights, Targets;
    public double InputWeight, InputTarget;

    /// <summary>
    /// From <see cref="Riccati.Solve"/>: the best input is Feedforward − Gain·x. To add Give·ξ to it costs ξ²/2, if the later
    /// inputs are again the best.
    /// </summary>
    public Triple Gain;
    public double Feedforward, Give;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Triple Next(in Triple x, double u) =>
        new(x.First + (A12 * x.Second) + (A13 * x.Third) + (B.First * u), x.Second + (A23 * x.Third) + (B.Second * u),
            x.Third + (B.Third * u));

    public readonly Triple NextWithDrift(in Triple x, double u)
    {
        var next = Next(x, u);
        return new Triple(next.First + Drift.First, next.Second + Drift.Second, next.Third + Drift.Third);
    }
}

/// <summary>
/// The Riccati recursion for a chain. It factors the Hessian of the inputs in time that is linear in the steps, and the responses
/// to each step's ξ are the columns that an <see cref="OutputTable"/> needs.
/// </summary>
internal static class Riccati
{
    /// <summary>An input's weight is at least this share of the largest of any, so that a flat cost has one optimum.</summary>
    private const double RidgeShare = 1e-9, BareRidge = 1e-12;

    public static void Solve(Span<ChainStep> steps)
    {
        double largest = 0;
        foreach (ref readonly var step in steps)
        {
            largest = Max(Max(largest, step.InputWeight), Max(step.Weights.First, Max(step.Weights.Second, step.Weights.Third)));
        }

        // What is still to come costs xᵀ·P·x + 2·qᵀ·x, plus a constant.
        double p11 = 0, p12 = 0, p13 = 0, p22 = 0, p23 = 0, p33 = 0, q1 = 0, q2 = 0, q3 = 0;
        for (int k = steps.Length - 1; k >= 0; k--)
        {
            ref var step = ref steps[k];
            var (weights, targets, b, drift) = (step.Weights, step.Targets, step.B, step.Drift);
            (p11, p22, p33) = (p11 + weights.First, p22 + weights.Second, p33 + weights.Third);
            Triple row1 = new(p11, p12, p13), row2 = new(p12, p22, p23), row3 = new(p13, p23, p33);
            q1 += row1.Dot(drift) - (weights.First * targets.First);
            q2 += row2.Dot(drift) - (weights.Second * targets.Second);
            q3 += row3.Dot(drift) - (weights.Third * targets.Third);

            step.InputWeight = Max(step.InputWeight, Max(RidgeShare * largest, BareRidge));
            var pull = new Triple(row1.Dot(b), row2.Dot(b), row3.Dot(b));
            double pivot = step.InputWeight + Max(pull.Dot(b), 0), inverse = 1 / pivot;
            double slope = new Triple(q1, q2, q3).Dot(b) - (step.InputWeight * step.InputTarget);

            // From x′ back to x: P becomes Aᵀ·P·A, and each vector is multiplied by Aᵀ.
            var (a12, a13, a23) = (step.A12, step.A13, step.A23);
            pull = new Triple(pull.First, pull.Second + (a12 * pull.First), pull.Third + (a13 * pull.First) + (a23 * pull.Second));
            (q2, q3) = (q2 + (a12 * q1), q3 + (a13 * q1) + (a23 * q2));
            double c12 = p12 + (a12 * p11), c13 = p13 + (a13 * p11) + (a23 * p12), c23 = p23 + (a13 * p12) + (a23 * p22);
            p33 += (a13 * (p13 + c13)) + (a23 * (p23 + c23));
            (p22, p23, p12, p13) = (p22 + (a12 * (p12 + c12)), c23 + (a12 * c13), c12, c13);

            var gain = new Triple(pull.First * inverse, pull.Second * inverse, pull.Third * inverse);
            (step.Gain, step.Feedforward, step.Give) = (gain, -slope * inverse, Math.Sqrt(inverse / 2));
            (p11, p12, p13) = (p11 - (gain.First * pull.First), p12 - (gain.First * pull.Second), p13 - (gain.First * pull.Third));
            (p22, p23, p33) =
                (p22 - (gain.Second * pull.Second), p23 - (gain.Second * pull.Third), p33 - (gain.Third * pull.Third));
            (q1, q2, q3) = (q1 - (gain.First * slope), q2 - (gain.Second * slope), q3 - (gain.Third * slope));
        }
    }
}
