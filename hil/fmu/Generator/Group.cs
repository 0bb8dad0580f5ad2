namespace RtPlanner.Fmu;

/// <summary>Variables that belong together: the members of one struct in <c>values</c>, or of an array of them.</summary>
/// <param name="Name">The struct's name and the prefix of the variables; empty for the members of <c>values</c> itself.</param>
/// <param name="Causality">That of all its variables.</param>
/// <param name="Fields">New ones go at the end, because a value reference follows from the position here.</param>
internal sealed record Group(string Name, Causality Causality, Variable[] Fields)
{
    /// <summary>A value reference is group · GroupStride + field · FieldStride + element.</summary>
    public const uint GroupStride = 10_000_000, FieldStride = 10_000;

    /// <summary>The length of the array, or 0 for a single struct.</summary>
    public int Capacity { get; init; }

    /// <summary>For an array, the variable that says how many elements are in use. Its member is one of <c>values</c>.</summary>
    public Variable? Count { get; init; }

    /// <summary>Its variables, with their full names, members and value references.</summary>
    public Variable[] Resolve(int position)
    {
        string prefix = Name.Length > 0 ? $"{Name}." : "";
        Variable[] variables = Count is null
            ? [.. Fields.Select(field => field with { Member = prefix + field.Member })]
            :
            [
                Count with { Max = Capacity },
                .. Fields.Select(field => field with { Member = $"{Name}[0].{field.Member}", Array = this }),
            ];
        return
        [
            .. variables.Select((variable, index) => variable with
            {
                Name = prefix + variable.Name,
                Causality = Causality,
                Reference = (uint)((position * GroupStride) + (index * FieldStride)),
            }),
        ];
    }
}
