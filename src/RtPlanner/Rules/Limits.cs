namespace RtPlanner;

/// <summary>
/// Comfort, the speed limits and the uncertainty margins. Their constraints are part of every problem, and the validator measures
/// them as it goes along the trajectory. All that is left is what breaking them costs.
/// </summary>
internal static class Limits
{
    public const string ComfortName = "comfort", SpeedName = "the speed limit", UncertaintyName = "the uncertainty margin";

    public static void Check(in Verdict verdict, ref Findings findings)
    {
        if ((verdict.Discomfort & ~LimitKinds.Speed) != 0)
        {
            findings.Add(RuleKinds.Comfort, Level.NoComfort, Excuse.Level);
        }

        if ((verdict.Discomfort & LimitKinds.Speed) != 0)
        {
            findings.Add(RuleKinds.SpeedLimit, Level.NoComfort, Excuse.Level);
        }

        if (verdict.EntersUncertainty)
        {
            findings.Add(RuleKinds.Uncertainty, Level.NoFollowers, Excuse.Level);
        }
    }
}
