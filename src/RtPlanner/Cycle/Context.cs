namespace RtPlanner;

/// <summary>What the steps of one cycle all work with.</summary>
internal readonly ref struct Context(
    in Situation situation, ref Frame frame, ref Rulebook rules, ref Incumbent incumbent, ref CandidateMaker maker)
{
    /// <summary>The caller's, with only those stop lines open that are in force.</summary>
    public readonly Situation Situation = situation;

    /// <summary>The cycle's own frame.</summary>
    public readonly ref readonly Frame Frame = ref frame;

    public readonly ref Rulebook Rules = ref rules;
    public readonly ref Incumbent Incumbent = ref incumbent;
    public readonly ref CandidateMaker Maker = ref maker;
}
