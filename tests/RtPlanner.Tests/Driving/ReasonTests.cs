namespace RtPlanner.Tests;

public class ReasonTests
{
    [Fact]
    public void Tells_the_maneuver_by_obstacle()
    {
        var drive = ThreeLanes();

        drive.Plan();

        Assert.Equal([Side.Behind, Side.Left, Side.Front],
            drive.Planner.Maneuver.ToArray().Where(e => e.ObstacleId == 7).Select(e => e.Side));
        Assert.Matches(@"behind 7, pass it on the left from \d", drive.Reasons[0]);
    }

    [Fact]
    public void Gives_the_next_best_maneuvers_with_the_costs_that_their_rules_give()
    {
        var drive = ThreeLanes();
        drive.Alternatives = 3;

        var best = drive.Plan();

        var alternative = drive.Planner.Alternatives[0];
        Assert.True(alternative.Cost > best.Cost);
        var ruled = ThreeLanes();
        ruled.SideRules = [alternative.Rule];
        Assert.Equal(alternative.Cost, ruled.Plan().Cost, 0.02 * alternative.Cost);
        Assert.True(ruled.Trajectory.Min(state => state.Y) < -1.7);
    }

    [Fact]
    public void Asking_for_alternatives_does_not_change_the_drive()
    {
        var (plain, asked) = (ThreeLanes(), ThreeLanes());
        asked.Alternatives = Planner.MaxAlternatives;

        Assert.Equal(plain.For(4).Driven, asked.For(4).Driven);
    }

    [Theory]
    [InlineData(Side.Left, SideRuleKind.Forbid, -1)]
    [InlineData(Side.Right, SideRuleKind.Require, -1)]
    [InlineData(Side.Left, SideRuleKind.Require, 1)]
    [InlineData(Side.Behind, SideRuleKind.Require, 0)]
    public void Obeys_a_rule_on_a_side(Side side, SideRuleKind kind, int flank)
    {
        var drive = ThreeLanes();
        drive.SideRules = [new SideRule(7, side, kind)];

        drive.For(9).AssertCalm();

        double widest = drive.Driven.MaxBy(state => Math.Abs(state.Y)).Y;
        Assert.Equal(flank, Math.Abs(widest) < 1 ? 0 : Math.Sign(widest));
        Assert.Equal(flank != 0, drive.Ego.X > drive.Cars[0].At(9).X);
    }

    private static TestDrive ThreeLanes()
    {
        var drive =
            new TestDrive([.. Roads.Straight(lanesLeft: 1).Select(p => p with { Right = p.Left })], 15) { DesiredSpeed = 15 };
        drive.Cars.Add(Car.Steady(7, 40, -0.2, 4));
        return drive;
    }
}
