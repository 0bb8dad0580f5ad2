using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner;

/// <summary>An array inside the caller's memory. Unlike a span it can be a field of a struct that lives there too.</summary>
internal readonly unsafe struct Block<T>(T* start, int length)
    where T : unmanaged
{
    public int Length { get; } = length;

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref *start, Length);
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)Length)
            {
                ThrowOutside();
            }

            return ref start[(uint)index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> First(int count) => Span[..count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(int from, int count) => Span.Slice(from, count);

    [DoesNotReturn]
    private static void ThrowOutside() => throw new InvalidOperationException("An index is outside its block.");
}
