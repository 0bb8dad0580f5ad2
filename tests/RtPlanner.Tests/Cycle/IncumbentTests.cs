namespace RtPlanner.Tests;

public class IncumbentTests
{
    /// <summary>
    /// The incumbent is what a twin planner returns when its deadline expires at once. The answer is held against it by the
    /// reported level, and by the tests' own geometry.
    /// </summary>
    [Fact]
    public void Wherever_the_deadline_expires_the_answer_is_no_worse_than_the_incumbent()
    {
        var (carried, improved) = (0, 0);
        for (int seed = 0; seed < Checkout.Cases(100); seed++)
        {
            var random = new Random(seed);
            var (first, cut) = (Prepared(seed), Prepared(seed));
            long strike = (long)Math.Exp(random.Between(Math.Log(3_000), Math.Log(60_000)));

            var incumbent = first.Plan(new ClockMarks(0, 1));
            var answer = cut.Plan(new ClockMarks(random.Next(2) * strike / 2, strike));

            AssertNoWorse(cut, first, $"seed {seed}");
            carried += incumbent.CarriedOver ? 1 : 0;
            improved += answer.Level < incumbent.Level ? 1 : 0;
        }

        Assert.True(carried > Checkout.Cases(100) / 3
            && improved > Checkout.Cases(100) / 10, $"{carried} carried over, {improved} improved");
    }

    [Fact]
    public void Whatever_the_work_limit_a_safe_plan_is_never_followed_by_harm_within_its_horizon()
    {
        int kept = 0;
        for (int seed = 0; seed < Checkout.Cases(40); seed++)
        {
            long limit = new Random(seed).Next(12_000, 40_000);
            var drive = RandomSituations.Ordinary(seed, PlannerConfig.Default with { WorkLimit = limit }).Vouched();
            double promised = double.MinValue;
            for (int cycle = 0; cycle < 12; cycle++)
            {
                var result = drive.For(0.1).Results[^1];
                Assert.True(result.Work <= limit, $"seed {seed}: {result.Work} units");
                Assert.True(FirstTouch(drive) > promised, $"seed {seed}, cycle {cycle}: {drive.Reasons[^1]}");
                promised = result.Outcome != Outcome.Emergency && result.Threat < 0 ? drive.Trajectory[^1].Time : double.MinValue;
                kept += result.CarriedOver ? 1 : 0;
            }
        }

        Assert.True(kept > 0);
    }

    [Fact]
    public void The_rest_of_a_plan_that_was_followed_exactly_comes_back_unchanged_and_says_so()
    {
        var drive = new TestDrive(Roads.Bends(1, 1, (40, 0), (60, 0.02), (200, 0)), 10);
        drive.Cars.Add(Car.Steady(1, 45, 6, 0, 0.5));
        var plan = drive.For(0.5).Trajectory;

        var result = drive.Plan(new ClockMarks(0, 1));

        Assert.Equal((Outcome.Degraded, Level.NoMargin, Cause.Budget, true),
            (result.Outcome, result.Level, result.Cause, result.CarriedOver));
        Assert.Contains("keeping to the last plan", drive.Reasons[^1], StringComparison.Ordinal);
        Assert.All(plan.Skip(1).Zip(drive.Trajectory), pair =>
            Assert.InRange(double.Hypot(pair.First.X - pair.Second.X, pair.First.Y - pair.Second.Y), 0, 1e-9));
        Assert.False(drive.Results[^2].CarriedOver);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.03)]
    public void A_plan_that_is_carried_over_for_ever_ends_at_rest_on_the_road_in_spite_of_errors(double period)
    {
        var random = new Random(3);
        var drive = new TestDrive(Roads.Bends(1, 0, (40, 0), (60, 0.02), (200, 0)), 10).For(0.1);
        while (drive.Ego.Time < 14)
        {
            drive.Ego.Y += random.Between(-0.1, 0.1) * period * drive.Ego.Speed / 10;
            drive.Ego.Speed *= 1 + (random.Between(-0.03, 0.03) * period);
            Assert.True(drive.Plan(new ClockMarks(0, 1)) is { CarriedOver: true, Level: <= Level.NoComfort }, drive.Reasons[^1]);
            drive.Advance(period);
        }

        drive.AssertOnRoad();
        Assert.Equal(0, drive.Ego.Speed);
    }

    [Fact]
    public void A_plan_is_not_carried_over_into_something_new()
    {
        var drive = new TestDrive(Roads.Straight(), 12).For(0.3);
        drive.Cars.Add(Car.Steady(1, 45, 0, 0));

        var result = drive.Plan(new ClockMarks(0, 1));

        Assert.Equal((Outcome.Emergency, false, -1), (result.Outcome, result.CarriedOver, result.Threat));
        Assert.Equal(0, drive.Trajectory[^1].Speed);
    }

    [Fact]
    public void A_carried_over_plan_does_not_claim_a_side_rule_that_it_was_not_planned_with()
    {
        var drive = new TestDrive(Roads.Straight(lanesLeft: 1), 12);
        drive.Cars.Add(Car.Steady(1, 50, 0, 0));
        drive.For(0.3).SideRules = [new SideRule(1, Side.Left, SideRuleKind.Forbid)];

        Assert.Equal(Level.NoFollowers, drive.Plan(new ClockMarks(0, 1)).Level);
    }

    [Fact]
    public void The_levels_share_the_clock_as_they_do_the_work_limit()
    {
        var budget = new Budget(workLimit: 0, 0, finishingWork: 1_000, new ClockMarks(HalfTimeAt: 50_000, StruckAt: 99_000));
        budget.Spend(9_000);

        budget.BeginShare(0.6);
        while (budget.Spend(250))
        {
        }

        Assert.InRange(budget.Used, 9_000 + (0.6 * 90_000), 9_000 + (0.6 * 90_000) + 1_000);
        budget.EndShare();
        Assert.False(budget.Exhausted);
    }

    /// <summary>A drive some cycles in. In one of three, the traffic then turns out a little differently.</summary>
    private static TestDrive Prepared(int seed)
    {
        var drive = RandomSituations.Ordinary(seed).Vouched().For(seed % 4 * 0.1);
        if (seed % 3 == 0)
        {
            var car = drive.Cars[0];
            drive.Cars[0] = car with { At = t => car.At(t + 0.7) };
        }

        return drive;
    }

    private static void AssertNoWorse(TestDrive answer, TestDrive incumbent, string name)
    {
        var (result, first) = (answer.Results[^1], incumbent.Results[^1]);
        answer.AssertDrivable(answer.Trajectory);
        Assert.True(first.Threat >= 0 || (result.Threat < 0 && double.IsInfinity(FirstTouch(answer))), name);
        Assert.True(first.Threat >= 0 || result.Level <= first.Level, name);
        Assert.True(first.Outcome == Outcome.Emergency || result.Outcome != Outcome.Emergency || result.Threat < 0, name);
    }

    private static double FirstTouch(TestDrive drive) => drive.Trajectory
        .Where(state => drive.Cars.Any(car => Car.Distance(drive.BodyAt(state), car.CornersAt(state.Time)) == 0))
        .Select(state => state.Time).DefaultIfEmpty(double.PositiveInfinity).First();
}
