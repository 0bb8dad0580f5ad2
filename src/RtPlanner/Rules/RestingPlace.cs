namespace RtPlanner;

/// <summary>
/// The ego comes to rest only where it may stand: not in an oncoming lane, and not across the edge of a lane that ends, for which
/// <see cref="LaneEnd"/> writes the constraints.
/// </summary>
internal static class RestingPlace
{
    public const string Name = "a place where it may stand";

    /// <summary>The most constraints for each interval.</summary>
    public const int PerStep = 2;

    /// <summary>The cost of the squared speed that the ego lacks for how far it is into an oncoming lane.</summary>
    private const double Weight = 300;

    /// <summary>An ego that is in the wrong place already may get this much further into it. Metres.</summary>
    private const double Drift = 0.3;

    /// <summary>
    /// The further into an oncoming lane, the faster the ego must be. That is a wish until a plan has come to rest there.
    /// </summary>
    public static void Constrain(in RuleWriter writer)
    {
        ref readonly var frame = ref writer.Frame;
        double over = frame.Config.Width / 4, now = frame.Road.Ego.Offset, slope = frame.Config.Width / frame.Config.CreepSpeed;
        bool isFirm = (writer.Repairs.Broken & RuleKinds.RestingPlace) != 0;
        for (int p = frame.Grid.Steps; frame.Grid.Times[p] >= frame.Grid.Horizon / 2; p--)
        {
            // An ego that is there already is not pushed any harder.
            int node = LateralConstraints.NodeAt(frame, p), offset = writer.Position(Axis.R, p);
            Band room = frame.Road.Bounds.Room[node], own = frame.Road.Bounds.OwnLanes[node];
            double softness = isFirm ? 0 : Row.SoftnessOf(Weight);
            if (own.Left + over < room.Left)
            {
                writer.Problem.Add(new Row(offset, 1 / slope, writer.Speed(p), -1, Max(own.Left + over, now) / slope, softness));
            }

            if (own.Right - over > room.Right)
            {
                writer.Problem.Add(
                    new Row(offset, -1 / slope, writer.Speed(p), -1, Max(over - own.Right, -now) / slope, softness));
            }
        }
    }

    /// <summary>A goal with a place says itself where the ego is to stand.</summary>
    public static void Check(ref Evidence evidence, ref Findings findings)
    {
        int rest = evidence.LastRest(Passage.CrawlSpeed);
        if (rest < 0 || GoalWindow.IsStopIn(evidence.Given.Goal, evidence.Config))
        {
            return;
        }

        double depth = evidence.OncomingDepthAt(rest);
        if (depth > 0)
        {
            bool goesIn = depth > evidence.OncomingDepthAt(0) + Drift;
            findings.Add(RuleKinds.RestingPlace, Level.NoComfort, goesIn ? Excuse.None : Excuse.TooLate);
        }
        else if (LaneEnd.Straddle(ref evidence, rest) > Drift)
        {
            bool goesIn = LaneEnd.Straddle(ref evidence, 0) is > double.NegativeInfinity and <= 0;
            findings.Add(RuleKinds.RestingPlace, Level.NoComfort, goesIn ? Excuse.None : Excuse.TooLate);
        }
    }
}
