using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The places of the rear axle that are ruled out: a range of nodes of the path, and a range of offsets in metres.
/// </summary>
internal readonly record struct Box(double Rear, double Front, double Right, double Left)
{
    public static Box Empty => new(double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);

    public bool IsEmpty => Rear > Front;

    public double Middle => (Right + Left) / 2;

    public bool Covers(double offset) => Right < offset && offset < Left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Union(in Box other) =>
        new(Min(Rear, other.Rear), Max(Front, other.Front), Min(Right, other.Right), Max(Left, other.Left));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Toward(in Box other, double share) =>
        new(Line.At(Rear, other.Rear, share), Line.At(Front, other.Front, share),
            Line.At(Right, other.Right, share), Line.At(Left, other.Left, share));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Grown(double along, double across) => new(Rear - along, Front + along, Right - across, Left + across);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Box operator +(in Box a, in Box b) => new(a.Rear + b.Rear, a.Front + b.Front, a.Right + b.Right, a.Left + b.Left);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Box operator -(in Box a, in Box b) => new(a.Rear - b.Rear, a.Front - b.Front, a.Right - b.Right, a.Left - b.Left);
}
