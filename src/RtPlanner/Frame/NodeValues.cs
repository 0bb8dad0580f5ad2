using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// A single-precision value for each node, to be loaded four nodes at a time. There is room for a load that runs over either end by
/// up to <paramref name="margin"/> nodes.
/// </summary>
internal readonly struct NodeValues(ref Arena arena, int capacity, int margin = 0)
{
    public const int Lanes = 4;

    private readonly Block<float> _values = arena.Take<float>(capacity + (2 * margin) + (2 * Lanes));

    public ref float this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _values[node + margin];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<float> From(int node) => Vector128.LoadUnsafe(ref Four(node));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int node, Vector128<float> values) => values.StoreUnsafe(ref Four(node));

    /// <summary>Repeats the first and the last of so many values beyond their ends.</summary>
    public void HoldEnds(int count)
    {
        _values.First(margin).Fill(this[0]);
        _values.Slice(margin + count, margin + (2 * Lanes)).Fill(this[count - 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref float Four(int node) => ref MemoryMarshal.GetReference(_values.Slice(node + margin, Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Least(Vector128<float> lanes)
    {
        lanes = Vector128.MinNative(lanes, Vector128.Shuffle(lanes, Vector128.Create(2, 3, 0, 1)));
        return float.MinNative(lanes[0], lanes[1]);
    }
}

/// <summary>A pose for each node, measured from a point near the ego. There, single precision resolves a few micrometres.</summary>
internal readonly struct NodePoses(ref Arena arena, int capacity)
{
    public readonly NodeValues X = new(ref arena, capacity), Y = new(ref arena, capacity);
    public readonly NodeValues Cos = new(ref arena, capacity), Sin = new(ref arena, capacity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourPoses From(int node) => new(X.From(node), Y.From(node), Cos.From(node), Sin.From(node));

    public void HoldEnds(int count)
    {
        X.HoldEnds(count);
        Y.HoldEnds(count);
        Cos.HoldEnds(count);
        Sin.HoldEnds(count);
    }
}

/// <summary>The frames of four nodes.</summary>
internal readonly record struct FourPoses(Vector128<float> X, Vector128<float> Y, Vector128<float> Cos, Vector128<float> Sin)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourPoints ToLocal(Vector128<float> x, Vector128<float> y)
    {
        (x, y) = (x - X, y - Y);
        return new FourPoints(Vector128.FusedMultiplyAdd(x, Cos, y * Sin), (y * Cos) - (x * Sin));
    }
}

/// <summary>A point in each of four frames.</summary>
internal readonly record struct FourPoints(Vector128<float> X, Vector128<float> Y)
{
    /// <summary>
    /// Cuts the segment from here to another point down to a range of x. Gives y at the two ends of what is left, which means
    /// nothing where the segment lies outside the range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector128<float> Start, Vector128<float> End) Clip(FourPoints to, Vector128<float> least, Vector128<float> most)
    {
        // A segment across the axis is either whole or outside, so any finite slope will do for it.
        var run = to.X - X;
        var slope = (to.Y - Y) / (run | (Vector128.Equals(run, Vector128<float>.Zero) & Vector128<float>.One));
        return (Vector128.FusedMultiplyAdd(slope, Vector128.MinNative(Vector128.MaxNative(X, least), most) - X, Y),
            Vector128.FusedMultiplyAdd(slope, Vector128.MinNative(Vector128.MaxNative(to.X, least), most) - to.X, to.Y));
    }
}
