namespace RtPlanner.Rig;

/// <summary>What the process tells its caller. When several apply, the greatest wins.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>A drive failed, or a comparison found a difference.</summary>
    Failure = 1,

    BadInput = 2,
}

/// <summary>An option of a verb.</summary>
/// <param name="Name">With its dashes.</param>
/// <param name="Value">What the help calls its value, such as <c>DIR</c>; <c>a|b</c> lists the choices. Null for a switch.</param>
/// <param name="Help">One line.</param>
internal sealed record Flag(string Name, string? Value, string Help);

/// <summary>A command of <c>rtplan</c>. Parsing and help both follow from this.</summary>
/// <param name="Name">The first word of the command line.</param>
/// <param name="Operands">Such as <c>FILE...</c> for one or more, <c>OLD NEW</c> for exactly two, or empty for none.</param>
/// <param name="Summary">One line.</param>
/// <param name="Example">A whole command line.</param>
/// <param name="Flags">In the order of the help.</param>
/// <param name="Run">Throws <see cref="InputException"/> for bad input.</param>
internal sealed record Verb(
    string Name, string Operands, string Summary, string Example,
    IReadOnlyList<Flag> Flags, Func<Arguments, Terminal, ExitCode> Run);
