namespace RtPlanner.Native;

/// <summary>Checks of what only C can get wrong: pointers, counts and struct sizes. Values are the core's to check.</summary>
internal static unsafe class Arguments
{
    public static bool NotNull(in Place place, void* pointer, ref Error error) =>
        pointer != null || error.Fail(ErrorCode.NullPointer, $"{place} is null, but must point to an object");

    public static bool NotNull(string name, void* pointer, ref Error error) => NotNull(new Place(name), pointer, ref error);

    /// <summary>
    /// A count is taken as signed, so that a negative number that C turned into a size_t is shown as it was written.
    /// </summary>
    public static bool List(in Place place, void* start, nint count, ref Error error) =>
        count is < 0 or > int.MaxValue
            ? error.Fail(ErrorCode.InvalidValue, $"{place} has a length of {count}, but it must be from 0 to {int.MaxValue}")
            : count == 0 || start != null || error.Fail(ErrorCode.NullPointer, $"{place} is null, but has a length of {count}");

    public static bool Room(string name, nint capacity, int needed, ref Error error) =>
        capacity >= needed || error.Fail(ErrorCode.TooLittleMemory, $"{name} has room for {capacity}, but needs at least {needed}");

    /// <summary>Opens one struct, to read or to write as element 0.</summary>
    public static bool One<T>(string name, void* pointer, ref Error error, out CArray<T> one)
        where T : unmanaged
    {
        one = default;
        return NotNull(name, pointer, ref error) && CArray<T>.Open(new Place(name), pointer, 1, ref error, out one);
    }

    /// <summary>Reads one struct over the defaults in <paramref name="value"/>.</summary>
    public static bool Read<T>(string name, void* pointer, ref T value, ref Error error)
        where T : unmanaged
    {
        if (One(name, pointer, ref error, out CArray<T> one))
        {
            one.Read(0, ref value);
        }

        return !error.Failed;
    }

    /// <summary>Copies the caller's array into <paramref name="staging"/>, whose length the named setting gives.</summary>
    public static bool Stage<T>(
        string name, void* start, nint count, string setting, Block<T> staging, scoped ref Error error, out ReadOnlySpan<T> staged)
        where T : unmanaged
    {
        staged = default;
        if (CArray<T>.Open(new Place(name), start, count, ref error, out var array)
            && error.Fits(name, count, setting, staging.Length))
        {
            array.CopyTo(staging.Span);
            staged = staging.First(array.Count);
        }

        return !error.Failed;
    }

    /// <summary>
    /// Hands a list to the caller. The count is written even if the list does not fit, so that the caller learns it.
    /// </summary>
    public static void Deliver<T>(string name, ReadOnlySpan<T> values, void* start, nint capacity, nint* count, ref Error error)
        where T : unmanaged
    {
        if (Announce(values.Length, count, ref error)
            && CArray<T>.OpenOutput(name, start, capacity, values.Length, ref error, out var array))
        {
            array.CopyFrom(values);
        }
    }

    /// <summary>The same for plain numbers, which have no size field.</summary>
    public static void DeliverPlain<T>(string name, ReadOnlySpan<T> values, T* start, nint capacity, nint* count, ref Error error)
        where T : unmanaged
    {
        if (Announce(values.Length, count, ref error) && Plain(name, start, capacity, values.Length, ref error, out var span))
        {
            values.CopyTo(span);
        }
    }

    /// <summary>Writes as much as fits, and a closing zero.</summary>
    public static void DeliverText(ReadOnlySpan<byte> words, byte* text, nint capacity, ref Error error)
    {
        if (Plain("text", text, capacity, 1, ref error, out var span))
        {
            int length = Math.Min(words.Length, span.Length - 1);
            words[..length].CopyTo(span);
            span[length] = 0;
        }
    }

    /// <summary>Opens the caller's array of plain numbers or bytes for output.</summary>
    public static bool Plain<T>(string name, T* start, nint capacity, int needed, scoped ref Error error, out Span<T> span)
        where T : unmanaged
    {
        bool valid = List(new Place(name), start, capacity, ref error) && Room(name, capacity, needed, ref error);
        span = valid ? new Span<T>(start, (int)capacity) : default;
        return valid;
    }

    /// <summary>Opens the caller's array of plain numbers for input.</summary>
    public static bool Numbers<T>(string name, T* start, nint count, scoped ref Error error, out ReadOnlySpan<T> numbers)
        where T : unmanaged
    {
        bool valid = Plain(name, start, count, 0, ref error, out var span);
        numbers = span;
        return valid;
    }

    /// <summary>Passes on the error of a call of the core, and tells whether there was none.</summary>
    public static bool Succeeds(in Error call, ref Error error)
    {
        error = call;
        return !error.Failed;
    }

    private static bool Announce(int length, nint* count, ref Error error)
    {
        if (NotNull("count", count, ref error))
        {
            *count = length;
        }

        return !error.Failed;
    }
}
