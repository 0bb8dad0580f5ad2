using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>What was wrong with a call. How well a correct call went is an <see cref="Outcome"/>.</summary>
public enum ErrorCode
{
    /// <summary>The call was correct.</summary>
    None = 0,

    /// <summary>A value is not finite, is outside its limits, or is out of order.</summary>
    InvalidValue = 1,

    /// <summary>A pointer is null, or a handle was never created.</summary>
    NullPointer = 2,

    /// <summary>The workspace or an output buffer is too small.</summary>
    TooLittleMemory = 3,

    /// <summary>The input has more of something than the configuration allows.</summary>
    OverCapacity = 4,

    /// <summary>This processor, or this version of a format, is not supported.</summary>
    Unsupported = 5,

    /// <summary>A fault of the library itself.</summary>
    Internal = 6,
}

/// <summary>Where in the input a value stands, such as <c>obstacles[3].states[7]</c>. A negative index is left out.</summary>
internal readonly record struct Place(string Name, int Index = -1, string? Inner = null, int InnerIndex = -1);

/// <summary>A rejected call: a code, and a message that names the field, its value and its limit.</summary>
public struct Error
{
    private Phrase _message;

    /// <summary>The kind of error.</summary>
    public ErrorCode Code { get; private set; }

    /// <summary>Whether the call was rejected.</summary>
    public readonly bool Failed => Code != ErrorCode.None;

    /// <summary>The message in ASCII; empty when the call was correct.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<byte> Message => _message.Bytes;

    /// <summary>The message as a string, which allocates.</summary>
    public override readonly string ToString() => System.Text.Encoding.ASCII.GetString(Message);

    /// <summary>
    /// Records the first failure. Like every check it returns false on failure, so that checks chain with &amp;&amp;.
    /// </summary>
    internal bool Fail(ErrorCode code, in Phrase message)
    {
        if (!Failed)
        {
            (Code, _message) = (code, message);
        }

        return false;
    }

    /// <summary>Checks least ≤ value ≤ most, which NaN fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Within(in Place place, string field, double value, double least, double most) =>
        (value >= least && value <= most) || FailRange(place, field, value, least, most);

    /// <summary>Checks that a list has no more entries than the setting named <paramref name="setting"/> allows.</summary>
    internal bool Fits(string list, long count, string setting, long capacity) =>
        count <= capacity || Fail(ErrorCode.OverCapacity, $"{list} has {count} entries, but {setting} is {capacity}");

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool FailRange(in Place place, string field, double value, double least, double most) =>
        Fail(ErrorCode.InvalidValue,
            $"{place}{(place.Name.Length > 0 ? "." : "")}{field} is {value}, but must be from {least} to {most}");
}
