using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>A multiple of the row that starts at <paramref name="Start"/> in a table.</summary>
internal readonly record struct Term(double Factor, int Start);

/// <summary>
/// The dense loops of the solvers. Each works on four lanes, which are one AVX2 register or two NEON ones, with its
/// fused multiply-adds written out and one order of summation, so that the bits are the same on both. Lengths are checked
/// once, before a loop.
/// </summary>
internal static class Kernels
{
    public const int Lanes = 4;

    /// <summary>The least whole number of vectors that holds <paramref name="count"/> values, in values.</summary>
    public static int Padded(int count) => (count + Lanes - 1) & -Lanes;

    /// <summary>Σ x·y over the length of x: whole vectors lane by lane, then the lanes, then the rest in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double left = ref MemoryMarshal.GetReference(x);
        ref double right = ref MemoryMarshal.GetReference(y[..x.Length]);
        nuint i = 0, length = (uint)x.Length;
        var lanes = Vector256<double>.Zero;
        for (; i + Lanes <= length; i += Lanes)
        {
            lanes = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref left, i), Vector256.LoadUnsafe(ref right, i), lanes);
        }

        double sum = Sum(lanes);
        for (; i < length; i++)
        {
            sum = Math.FusedMultiplyAdd(Unsafe.Add(ref left, i), Unsafe.Add(ref right, i), sum);
        }

        return sum;
    }

    /// <summary>y += factor·x over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        ref double source = ref MemoryMarshal.GetReference(x);
        ref double target = ref MemoryMarshal.GetReference(y[..x.Length]);
        nuint i = 0, length = (uint)x.Length;
        var factors = Vector256.Create(factor);
        for (; i + Lanes <= length; i += Lanes)
        {
            Vector256.FusedMultiplyAdd(factors, Vector256.LoadUnsafe(ref source, i), Vector256.LoadUnsafe(ref target, i))
                .StoreUnsafe(ref target, i);
        }

        for (; i < length; i++)
        {
            Unsafe.Add(ref target, i) = Math.FusedMultiplyAdd(factor, Unsafe.Add(ref source, i), Unsafe.Add(ref target, i));
        }
    }

    /// <summary>y = Σ row², entry by entry, over some rows of a table. The length of y is whole vectors.</summary>
    public static void SumSquares(Span<double> y, ReadOnlySpan<double> table, int rows, int stride)
    {
        ref double source = ref MemoryMarshal.GetReference(table[..(rows == 0 ? 0 : ((rows - 1) * stride) + y.Length)]);
        ref double target = ref MemoryMarshal.GetReference(y);
        nuint end = (uint)(rows * stride);
        for (nuint i = 0; i + Lanes <= (uint)y.Length; i += 2 * Lanes)
        {
            // Two vectors at once, or the last one twice.
            nuint other = i + (2 * Lanes) <= (uint)y.Length ? i + Lanes : i;
            ref double first = ref Unsafe.Add(ref source, i), second = ref Unsafe.Add(ref source, other);
            Vector256<double> a = default, b = default;
            for (nuint row = 0; row < end; row += (uint)stride)
            {
                Vector256<double> x = Vector256.LoadUnsafe(ref first, row), z = Vector256.LoadUnsafe(ref second, row);
                (a, b) = (Vector256.FusedMultiplyAdd(x, x, a), Vector256.FusedMultiplyAdd(z, z, b));
            }

            a.StoreUnsafe(ref target, i);
            b.StoreUnsafe(ref target, other);
        }
    }

    /// <summary>y = max(y, x), entry by entry. The length of y is whole vectors.</summary>
    public static void Raise(Span<double> y, ReadOnlySpan<double> x)
    {
        ref double source = ref MemoryMarshal.GetReference(x[..y.Length]), target = ref MemoryMarshal.GetReference(y);
        for (nuint i = 0; i + Lanes <= (uint)y.Length; i += Lanes)
        {
            Vector256.MaxNative(
                Vector256.LoadUnsafe(ref target, i), Vector256.LoadUnsafe(ref source, i)).StoreUnsafe(ref target, i);
        }
    }

    /// <summary>y[i] = x[i·stride]. The length of y is whole vectors.</summary>
    public static void Gather(Span<double> y, ReadOnlySpan<double> x, int stride)
    {
        ref double source = ref MemoryMarshal.GetReference(x[..(y.IsEmpty ? 0 : ((y.Length - 1) * stride) + 1)]);
        ref double target = ref MemoryMarshal.GetReference(y);
        nuint one = (uint)stride, two = 2 * one, three = 3 * one, from = 0;
        for (nuint i = 0; i + Lanes <= (uint)y.Length; i += Lanes, from += Lanes * one)
        {
            ref double a = ref Unsafe.Add(ref source, from), b = ref Unsafe.Add(ref target, i);
            (b, Unsafe.Add(ref b, 1)) = (a, Unsafe.Add(ref a, one));
            (Unsafe.Add(ref b, 2), Unsafe.Add(ref b, 3)) = (Unsafe.Add(ref a, two), Unsafe.Add(ref a, three));
        }
    }

    /// <summary>
    /// y = start + Σ factor·row, in the order of the terms. The length of y is whole vectors, and y may be start.
    /// </summary>
    public static void Combine(Span<double> y, ReadOnlySpan<double> start, ReadOnlySpan<double> table, ReadOnlySpan<Term> terms)
    {
        uint last = (uint)table[y.Length..].Length;
        foreach (ref readonly var term in terms)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)term.Start, last);
        }

        ref double target = ref MemoryMarshal.GetReference(y);
        ref double first = ref MemoryMarshal.GetReference(start[..y.Length]);
        ref double rows = ref MemoryMarshal.GetReference(table);
        nuint i = 0, length = (uint)y.Length;

        // Several sums at once hide the latency of the multiply-add, and share the loading of each term.
        for (; i + (8 * Lanes) <= length; i += 8 * Lanes)
        {
            ref double part = ref Unsafe.Add(ref rows, i);
            Four low = new(ref Unsafe.Add(ref first, i)), high = new(ref Unsafe.Add(ref first, i + (4 * Lanes)));
            foreach (ref readonly var term in terms)
            {
                var factor = Vector256.Create(term.Factor);
                ref double row = ref Unsafe.Add(ref part, (uint)term.Start);
                low.Add(factor, ref row, 0);
                high.Add(factor, ref row, 4 * Lanes);
            }

            low.Store(ref Unsafe.Add(ref target, i));
            high.Store(ref Unsafe.Add(ref target, i + (4 * Lanes)));
        }

        if (i + (4 * Lanes) <= length)
        {
            ref double part = ref Unsafe.Add(ref rows, i);
            var sums = new Four(ref Unsafe.Add(ref first, i));
            foreach (ref readonly var term in terms)
            {
                sums.Add(Vector256.Create(term.Factor), ref Unsafe.Add(ref part, (uint)term.Start), 0);
            }

            sums.Store(ref Unsafe.Add(ref target, i));
            i += 4 * Lanes;
        }

        for (; i + Lanes <= length; i += Lanes)
        {
            ref double part = ref Unsafe.Add(ref rows, i);
            var sum = Vector256.LoadUnsafe(ref first, i);
            foreach (ref readonly var term in terms)
            {
                sum = Vector256.FusedMultiplyAdd(
                    Vector256.Create(term.Factor), Vector256.LoadUnsafe(ref part, (uint)term.Start), sum);
            }

            sum.StoreUnsafe(ref target, i);
        }
    }

    /// <summary>
    /// The first y with the greatest weight·violation² among those more than <paramref name="tolerance"/> outside their
    /// bounds, or −1. The length of y is whole vectors.
    /// </summary>
    public static int WorstBound(
        ReadOnlySpan<double> y, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> weight,
        double tolerance, out double score)
    {
        ref double values = ref MemoryMarshal.GetReference(y);
        ref double least = ref MemoryMarshal.GetReference(lower[..y.Length]);
        ref double most = ref MemoryMarshal.GetReference(upper[..y.Length]);
        ref double weights = ref MemoryMarshal.GetReference(weight[..y.Length]);
        var (slack, best, place) = (Vector256.Create(tolerance), 0.0, -1);
        for (nuint i = 0; i + Lanes <= (uint)y.Length; i += Lanes)
        {
            // Most bounds hold, so two vectors at a time are passed over.
            for (; i + (2 * Lanes) <= (uint)y.Length; i += 2 * Lanes)
            {
                var both = Vector256.MaxNative(
                    Outside(ref values, ref least, ref most, i), Outside(ref values, ref least, ref most, i + Lanes));
                if (Greatest(both) > tolerance)
                {
                    break;
                }
            }

            if (i + Lanes > (uint)y.Length)
            {
                break;
            }

            var violation = Outside(ref values, ref least, ref most, i);
            var scores = (violation * violation * Vector256.LoadUnsafe(ref weights, i)) & Vector256.GreaterThan(violation, slack);
            if (Greatest(scores) is var greatest && greatest > best)
            {
                (best, place) = (greatest,
                    (int)i + BitOperations.TrailingZeroCount(Bits(Vector256.Equals(scores, Vector256.Create(greatest)))));
            }
        }

        score = best;
        return place;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<double> Outside(ref double values, ref double least, ref double most, nuint i)
        {
            var value = Vector256.LoadUnsafe(ref values, i);
            return Vector256.MaxNative(value - Vector256.LoadUnsafe(ref most, i), Vector256.LoadUnsafe(ref least, i) - value);
        }
    }

    /// <summary>A bit for each lane of a comparison. NEON has no instruction for that, and is quickest on one register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Vector256<double> mask) =>
        Vector256.IsHardwareAccelerated
            ? mask.ExtractMostSignificantBits()
            : Vector128.Sum(
                Vector128.Narrow(mask.GetLower().AsUInt64(), mask.GetUpper().AsUInt64()) & Vector128.Create(1u, 2, 4, 8));

    /// <summary>Lanes (0 + 2) + (1 + 3).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> lanes)
    {
        var halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }

    /// <summary>The greatest lane, of which none is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(Vector256<double> lanes)
    {
        var halves = Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper());
        return double.MaxNative(halves[0], halves[1]);
    }

    /// <summary>Four vectors of sums, which stay in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Four(ref double start)
    {
        private Vector256<double> _a = Vector256.LoadUnsafe(ref start), _b = Vector256.LoadUnsafe(ref start, Lanes);
        private Vector256<double> _c = Vector256.LoadUnsafe(ref start, 2 * Lanes), _d = Vector256.LoadUnsafe(ref start, 3 * Lanes);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<double> factor, ref double row, nuint from)
        {
            _a = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, from), _a);
            _b = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, from + Lanes), _b);
            _c = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, from + (2 * Lanes)), _c);
            _d = Vector256.FusedMultiplyAdd(factor, Vector256.LoadUnsafe(ref row, from + (3 * Lanes)), _d);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref double target)
        {
            _a.StoreUnsafe(ref target);
            _b.StoreUnsafe(ref target, Lanes);
            _c.StoreUnsafe(ref target, 2 * Lanes);
            _d.StoreUnsafe(ref target, 3 * Lanes);
        }
    }
}
