using System.Runtime.CompilerServices;

namespace RtPlanner.Native;

/// <summary>
/// The caller's array of C structs, each a <c>size_t</c> followed by the fields of <typeparamref name="T"/>. The first
/// element's size is the stride. It is less than this library's if the caller was built with an older header; then the
/// fields that it lacks are neither read nor written.
/// </summary>
internal readonly unsafe struct CArray<T>
    where T : unmanaged
{
    private const int SizeField = sizeof(ulong);

    private readonly byte* _start;
    private readonly int _stride;

    private CArray(byte* start, int stride, int count)
    {
        _start = start;
        (_stride, Count) = (stride, count);
    }

    /// <summary><c>sizeof</c> the struct in this library's header.</summary>
    public static int FullSize => SizeField + ((sizeof(T) + SizeField - 1) & -SizeField);

    public int Count { get; }

    public T this[int index]
    {
        get
        {
            T value = default;
            Read(index, ref value);
            return value;
        }
    }

    /// <summary>Checks the pointer, the count and the stride. An empty array may be null.</summary>
    public static bool Open(in Place place, void* start, nint count, ref Error error, out CArray<T> array)
    {
        array = default;
        if (!Arguments.List(place, start, count, ref error) || count == 0)
        {
            return !error.Failed;
        }

        long size = *(long*)start;
        if (size > FullSize)
        {
            return error.Fail(
                ErrorCode.Unsupported,
                $"size in {place} is {size}, but must be at most {FullSize}: it is not set, or the header is newer than the library");
        }

        if (size < SizeField || size % SizeField != 0)
        {
            return error.Fail(ErrorCode.InvalidValue, $"size in {place} is {size}, but must be the sizeof its struct ({FullSize})");
        }

        array = new CArray<T>((byte*)start, (int)size, (int)count);
        return true;
    }

    /// <summary>
    /// Copies an array of this library's own structs that fits. Otherwise it does nothing, and <see cref="Open"/> has to decide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryCopy(void* start, nint count, Span<T> values)
    {
        if (start == null || count <= 0 || count > values.Length || *(long*)start != FullSize)
        {
            return false;
        }

        byte* fields = (byte*)start + SizeField;
        foreach (ref var value in values[..(int)count])
        {
            value = *(T*)fields;
            fields += FullSize;
        }

        return true;
    }

    /// <summary>Opens an array for output, which must have room for <paramref name="needed"/> elements.</summary>
    public static bool OpenOutput(string name, void* start, nint capacity, int needed, ref Error error, out CArray<T> array) =>
        Open(new Place(name), start, capacity, ref error, out array) && Arguments.Room(name, capacity, needed, ref error);

    /// <summary>Overwrites the fields that the caller has, and leaves the rest of <paramref name="value"/> as defaults.</summary>
    public void Read(int index, ref T value)
    {
        byte* fields = Element(index) + SizeField;
        if (_stride == FullSize)
        {
            value = *(T*)fields;
            return;
        }

        fixed (T* target = &value)
        {
            Buffer.MemoryCopy(fields, target, sizeof(T), _stride - SizeField);
        }
    }

    public void Write(int index, T value)
    {
        byte* element = Element(index);
        *(long*)element = _stride;
        Buffer.MemoryCopy(&value, element + SizeField, _stride - SizeField, Math.Min(sizeof(T), _stride - SizeField));
    }

    public void CopyTo(Span<T> values)
    {
        for (int i = TryCopy(_start, Count, values) ? Count : 0; i < Count; i++)
        {
            values[i] = this[i];
        }
    }

    public void CopyFrom(ReadOnlySpan<T> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Write(i, values[i]);
        }
    }

    private byte* Element(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count);
        return _start + ((long)index * _stride);
    }
}
