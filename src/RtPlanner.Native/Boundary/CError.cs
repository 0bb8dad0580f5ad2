using System.Runtime.CompilerServices;

[assembly: DisableRuntimeMarshalling]

namespace RtPlanner.Native;

/// <summary><c>rtp_error</c>: an <see cref="Error"/> whose message ends in a zero and spells fields as the header does.</summary>
internal unsafe struct CError
{
    public const int Capacity = 308;

    public nuint Size;
    public ErrorCode Code;
    public fixed byte Message[Capacity];

    /// <summary>What a call returns in place of an exception, which would end the caller's process.</summary>
    public static CError Fault()
    {
        var error = default(Error);
        error.Fail(ErrorCode.Internal,
            $"the library failed a check of its own; create the handle again, and please report the input");
        return error;
    }

    public static implicit operator CError(in Error error)
    {
        var result = new CError { Size = (nuint)sizeof(CError), Code = error.Code };
        WriteSnakeCase(error.Message, new Span<byte>(result.Message, Capacity - 1));
        return result;
    }

    /// <summary>Turns maxObstacles into max_obstacles. Words that start with a capital, such as NaN, stay.</summary>
    private static void WriteSnakeCase(ReadOnlySpan<byte> message, Span<byte> output)
    {
        var text = new Text(output);
        bool inName = false;
        char before = ' ';
        foreach (char letter in message)
        {
            inName = char.IsAsciiLetter(before) ? inName : char.IsAsciiLetterLower(letter);
            bool hump = inName && char.IsAsciiLetterUpper(letter);
            if (hump && char.IsAsciiLetterLower(before))
            {
                text.Append('_');
            }

            text.Append(hump ? (char)(letter - 'A' + 'a') : letter);
            before = letter;
        }
    }
}
