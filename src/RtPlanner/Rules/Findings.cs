using System.Numerics;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>What can be said for a trajectory that breaks a rule.</summary>
internal enum Excuse
{
    /// <summary>It is too late to keep the rule. That is reported, and nothing is done about it.</summary>
    TooLate,

    /// <summary>A plan of a better level keeps it, if there is one.</summary>
    Level,

    /// <summary>Braking would keep it, which counts in the <see cref="Ranking"/>.</summary>
    None,
}

/// <summary>What the checks of the rules found of one trajectory. The default has found nothing.</summary>
internal struct Findings
{
    private const int Count = 15;

    private Entries _entries;

    public RuleKinds GivenUp { get; private set; }

    /// <summary>Those of them that it is not too late to keep.</summary>
    public RuleKinds Avoidable { get; private set; }

    /// <summary>Those of them that have no excuse.</summary>
    public RuleKinds Needless { get; private set; }

    /// <param name="rule">A single rule.</param>
    /// <param name="level">The best level of a plan that breaks it in this way.</param>
    /// <param name="excuse">What can be said for that.</param>
    /// <param name="obstacle">The index of the obstacle that it concerns, or −1.</param>
    public void Add(RuleKinds rule, Level level, Excuse excuse, int obstacle = -1)
    {
        ref var entry = ref _entries[BitOperations.TrailingZeroCount((long)rule)];
        entry = level > entry.Level || (level == entry.Level && excuse == Excuse.None) ? (level, obstacle) : entry;
        GivenUp |= rule;
        Avoidable |= excuse != Excuse.TooLate ? rule : 0;
        Needless |= excuse == Excuse.None ? rule : 0;
    }

    /// <summary>Of some rules, the broken one that costs the most levels. The later in the list wins a tie.</summary>
    public readonly (RuleKinds Rule, Level Level, int Obstacle) Worst(RuleKinds among)
    {
        (RuleKinds Rule, Level Level, int Obstacle) worst = (RuleKinds.None, Level.Nominal, -1);
        for (long rest = (long)(among & GivenUp); rest != 0; rest &= rest - 1)
        {
            var (level, obstacle) = _entries[BitOperations.TrailingZeroCount(rest)];
            worst = level >= worst.Level ? ((RuleKinds)(rest & -rest), level, obstacle) : worst;
        }

        return worst;
    }

    [InlineArray(Count)]
    private struct Entries
    {
        private (Level Level, int Obstacle) _first;
    }
}
