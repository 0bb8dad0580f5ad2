namespace RtPlanner.Rig;

/// <summary>Something that the user can mend: a flag, a file or a value in one. The message says what and where.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>A message in the form that editors jump to, <c>file:line: cause</c>.</summary>
    public InputException(string file, int line, string cause)
        : this(line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}")
    {
    }

    /// <summary>Whether an exception stems from the user's input or machine, and not from a fault of the program.</summary>
    public static bool Covers(Exception problem) =>
        problem is InputException or IOException or UnauthorizedAccessException or OutOfMemoryException;

    /// <summary>Throws the library's own message if it rejected a call made with the contents of <paramref name="file"/>.</summary>
    public static void ThrowIfFailed(in Error error, string file)
    {
        if (error.Failed)
        {
            throw new InputException(file, 0, error.ToString());
        }
    }
}
