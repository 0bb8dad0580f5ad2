using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner.Bench;

/// <summary>Unmanaged copies of structs in the form that rtplanner.h gives them: a size, and then the fields.</summary>
internal sealed unsafe class CMemory : IDisposable
{
    public const int SizeField = sizeof(long);

    private readonly List<nint> _blocks = [];

    /// <summary>The sizeof of the C struct that has the fields of <typeparamref name="T"/>.</summary>
    public static int SizeOf<T>() => SizeField + ((Unsafe.SizeOf<T>() + SizeField - 1) / SizeField * SizeField);

    /// <summary>The fields of a C struct, over the defaults for those that it is too short to have.</summary>
    public static T Read<T>(nint start, T defaults)
        where T : unmanaged
    {
        int length = Math.Min(sizeof(T), (int)*(long*)start - SizeField);
        new Span<byte>((byte*)start + SizeField, length).CopyTo(new Span<byte>(&defaults, length));
        return defaults;
    }

    public nint Zeros(long bytes)
    {
        _blocks.Add((nint)NativeMemory.AllocZeroed((nuint)bytes));
        return _blocks[^1];
    }

    /// <summary>An array whose elements are cut to the given size, as a program built against an older header has them.</summary>
    public nint Array<T>(ReadOnlySpan<T> elements, int? size = null)
        where T : unmanaged
    {
        int stride = size ?? SizeOf<T>(), length = Math.Min(sizeof(T), stride - SizeField);
        nint start = Zeros((long)stride * elements.Length);
        for (int i = 0; i < elements.Length; i++)
        {
            byte* element = (byte*)start + (i * stride);
            *(long*)element = stride;
            MemoryMarshal.AsBytes(elements.Slice(i, 1))[..length].CopyTo(new Span<byte>(element + SizeField, length));
        }

        return start;
    }

    public nint One<T>(T value, int? size = null)
        where T : unmanaged => Array([value], size);

    public void Dispose() => _blocks.ForEach(block => NativeMemory.Free((void*)block));
}
