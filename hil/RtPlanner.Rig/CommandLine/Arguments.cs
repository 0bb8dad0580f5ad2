using System.Globalization;

namespace RtPlanner.Rig;

/// <summary>
/// The words after the verb. Flags stand anywhere, as <c>--flag value</c> or <c>--flag=value</c>; <c>--</c> ends them.
/// </summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, string> _values = [];
    private readonly List<string> _operands = [];

    public IReadOnlyList<string> Operands => _operands;

    public static Arguments Parse(Verb verb, IReadOnlyList<string> words)
    {
        var arguments = new Arguments();
        for (int i = 0; i < words.Count; i++)
        {
            if (words[i] == "--")
            {
                arguments._operands.AddRange(words.Skip(i + 1));
                break;
            }

            if (words[i] is not ['-', _, ..])
            {
                arguments._operands.Add(words[i]);
                continue;
            }

            string[] parts = words[i].Split('=', 2);
            var flag = verb.Flags.FirstOrDefault(flag => flag.Name == parts[0]) ?? throw new InputException(
                $"{verb.Name} has no option '{parts[0]}'"
                + Spelling.Suggest(parts[0], [.. verb.Flags.Select(flag => flag.Name), "--help"])
                + $" See 'rtplan {verb.Name} --help'.");
            bool takesNext = flag.Value is not null && i + 1 < words.Count && words[i + 1] is not ['-', '-', ..];
            arguments.Add(flag, parts.Length == 2 ? parts[1] : takesNext ? words[++i] : null);
        }

        arguments.CheckOperands(verb);
        return arguments;
    }

    public bool Has(Flag flag) => _values.ContainsKey(flag.Name);

    /// <summary>The flag's value, or null without it. A flag with choices has one of them.</summary>
    public string? Text(Flag flag) => _values.GetValueOrDefault(flag.Name);

    public int Integer(Flag flag, int usual, int least, int most) =>
        Text(flag) is not { } text ? usual
        : int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value
        : throw new InputException($"{flag.Name} is '{text}', but must be a whole number from {least} to {most}");

    public double Number(Flag flag, double usual, double least, double most) =>
        Text(flag) is not { } text ? usual
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= least && value <= most ? value
        : throw new InputException($"{flag.Name} is '{text}', but must be a number from {least} to {most}");

    private void Add(Flag flag, string? value)
    {
        if (flag.Value is null ? value is not null : string.IsNullOrEmpty(value))
        {
            throw new InputException(
                flag.Value is null ? $"{flag.Name} takes no value" : $"{flag.Name} needs a value: {flag.Name} {flag.Value}");
        }

        if (flag.Value?.Split('|') is { Length: > 1 } choices && !choices.Contains(value))
        {
            throw new InputException($"{flag.Name} is '{value}', but must be {string.Join(" or ", choices)}");
        }

        if (!_values.TryAdd(flag.Name, value ?? ""))
        {
            throw new InputException($"{flag.Name} is given twice");
        }
    }

    private void CheckOperands(Verb verb)
    {
        int least = verb.Operands.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length;
        if (_operands.Count < least || _operands.Contains(""))
        {
            throw new InputException($"{verb.Name} needs {verb.Operands}, as in: {verb.Example}");
        }

        if (_operands.Count > least && !verb.Operands.EndsWith("...", StringComparison.Ordinal))
        {
            throw new InputException($"'{_operands[least]}' is one word too many for: {Help.Usage(verb)}");
        }
    }
}
