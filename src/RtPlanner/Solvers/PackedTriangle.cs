using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// Substitution with a unit lower triangle that is packed by rows; the diagonal's places are not read. One row at a time, each
/// would wait for the last one's store, so whole blocks of four rows share their loads and only their own corner is serial.
/// </summary>
internal static class PackedTriangle
{
    private const int Block = Kernels.Lanes;

    /// <summary>The entries of so many rows, which is also where the next row starts.</summary>
    public static int Size(int rows) => (rows * (rows + 1)) >> 1;

    /// <summary>Replaces x by L⁻¹·x.</summary>
    public static void SolveLower(ReadOnlySpan<double> triangle, Span<double> x)
    {
        ref double row = ref MemoryMarshal.GetReference(triangle[..Size(x.Length)]);
        ref double values = ref MemoryMarshal.GetReference(x);
        nuint i = 0;
        for (; i + Block <= (uint)x.Length; i += Block)
        {
            ref double second = ref Unsafe.Add(ref row, i + 1), third = ref Unsafe.Add(ref second, i + 2);
            ref double fourth = ref Unsafe.Add(ref third, i + 3);
            Vector256<double> a = default, b = default, c = default, d = default;
            for (nuint j = 0; j < i; j += Block)
            {
                var known = Vector256.LoadUnsafe(ref values, j);
                a = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref row, j), known, a);
                b = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref second, j), known, b);
                c = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref third, j), known, c);
                d = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref fourth, j), known, d);
            }

            double x0 = Unsafe.Add(ref values, i) - Kernels.Sum(a);
            double x1 = Less(Unsafe.Add(ref values, i + 1) - Kernels.Sum(b), ref second, i, x0);
            double x2 = Less(Less(Unsafe.Add(ref values, i + 2) - Kernels.Sum(c), ref third, i, x0), ref third, i + 1, x1);
            double x3 = Less(Less(Unsafe.Add(ref values, i + 3) - Kernels.Sum(d), ref fourth, i, x0), ref fourth, i + 1, x1);
            Vector256.Create(x0, x1, x2, Less(x3, ref fourth, i + 2, x2)).StoreUnsafe(ref values, i);
            row = ref Unsafe.Add(ref fourth, i + Block);
        }

        for (nuint whole = i; i < (uint)x.Length; row = ref Unsafe.Add(ref row, ++i))
        {
            var sum = Vector256<double>.Zero;
            for (nuint j = 0; j < whole; j += Block)
            {
                sum = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref row, j), Vector256.LoadUnsafe(ref values, j), sum);
            }

            double value = Unsafe.Add(ref values, i) - Kernels.Sum(sum);
            for (nuint j = whole; j < i; j++)
            {
                value = Less(value, ref row, j, Unsafe.Add(ref values, j));
            }

            Unsafe.Add(ref values, i) = value;
        }
    }

    /// <summary>Replaces x by L⁻ᵀ·x.</summary>
    public static void SolveUpper(ReadOnlySpan<double> triangle, Span<double> x)
    {
        int whole = x.Length & -Block;
        for (int last = x.Length - 1; last >= whole; last--)
        {
            Kernels.AddScaled(x, -x[last], triangle.Slice(Size(last), last));
        }

        ref double rows = ref MemoryMarshal.GetReference(triangle[..Size(x.Length)]);
        ref double values = ref MemoryMarshal.GetReference(x);
        for (int start = whole - Block; start >= 0; start -= Block)
        {
            nuint i = (uint)start;
            ref double first = ref Unsafe.Add(ref rows, Size(start)), second = ref Unsafe.Add(ref first, i + 1);
            ref double third = ref Unsafe.Add(ref second, i + 2), fourth = ref Unsafe.Add(ref third, i + 3);
            double x3 = Unsafe.Add(ref values, i + 3), x2 = Less(Unsafe.Add(ref values, i + 2), ref fourth, i + 2, x3);
            double x1 = Less(Less(Unsafe.Add(ref values, i + 1), ref fourth, i + 1, x3), ref third, i + 1, x2);
            double x0 = Less(Less(Less(Unsafe.Add(ref values, i), ref fourth, i, x3), ref third, i, x2), ref second, i, x1);
            (Unsafe.Add(ref values, i), Unsafe.Add(ref values, i + 1), Unsafe.Add(ref values, i + 2)) = (x0, x1, x2);
            Vector256<double> a = Vector256.Create(-x0), b = Vector256.Create(-x1), c = Vector256.Create(-x2);
            Vector256<double> d = Vector256.Create(-x3);
            for (nuint j = 0; j < i; j += Block)
            {
                var rest =
                    Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref fourth, j), d, Vector256.LoadUnsafe(ref values, j));
                rest = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref third, j), c, rest);
                rest = Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref second, j), b, rest);
                Vector256.FusedMultiplyAdd(Vector256.LoadUnsafe(ref first, j), a, rest).StoreUnsafe(ref values, j);
            }
        }
    }

    /// <summary>value − row[column]·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Less(double value, ref double row, nuint column, double x) =>
        Math.FusedMultiplyAdd(-Unsafe.Add(ref row, column), x, value);
}
