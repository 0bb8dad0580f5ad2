namespace RtPlanner.Rig.Tests;

/// <summary>The rules of the road on a page. The results are staged, so that every blockage occurs.</summary>
public sealed class RulePageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    /// <summary>Obstacle 2 and line 2 share their id, as they may.</summary>
    private static readonly StopLine[] Lines =
    [
        new() { Id = 2, Kind = StopLineKind.StopSign, Distance = 100, Until = 100 },
        new() { Id = 21, Kind = StopLineKind.KeepClear, Distance = 102, EndDistance = 116, Until = 100 },
        new() { Id = 22, Kind = StopLineKind.Amber, Distance = 124, Until = 2 },
        new() { Id = 23, Distance = 124, From = 2, Until = 100 },
        new() { Id = 24, Kind = StopLineKind.KeepClear, Distance = 0, EndDistance = 64, Until = 100 },
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Types_priority_and_every_kind_of_line_are_drawn_and_in_the_key()
    {
        await Open(result => result);

        Assert.Equal(
            "0: no type|1: vehicle, has priority, prediction vouched for|2: parked|3: cyclist|4: pedestrian",
            await Sorted("#map .obstacle:not(.symbol) title"));
        Assert.Equal((1, 1, 1),
            (await browser.Count("#map .symbol.cyclist"), await browser.Count("#map .symbol.pedestrian"),
                await browser.Count("#map .prediction.priority")));
        Assert.Equal("amber 22|keep clear 21|keep clear 24|stop 23|stop sign 2", await Sorted("#map .stop title"));
        Assert.Equal((5, 2), (await browser.Count("#diagram .stop"), await browser.Count("#diagram .keep-clear")));
        Assert.Equal("amber|cyclist|has priority|keep clear|no type|parked|pedestrian|stop|stop sign|vehicle",
            await Sorted("#key span"));
        Assert.Equal(0, await browser.Count(".blocker, .carried-over, .strip"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task A_stretch_covers_the_road_between_its_ends_even_if_it_began_far_behind()
    {
        await Open(result => result);

        // The path starts at x = -70 and is drawn from 60 m behind the ego. The road is 7 m wide.
        Assert.Equal("-60 -6 7|32 46 7", await browser.Read("""
            [...document.querySelectorAll("#map .keep-clear")].map(area => area.getBBox())
                .map(box => [box.x, box.x + box.width, box.height].map(Math.round).join(" ")).sort().join("|")
            """));
    }

    [Theory]
    [InlineData(Blockage.Obstacle, "parked vehicle 2", "2: parked")]
    [InlineData(Blockage.StopLine, "stop sign 2", "stop sign 2")]
    [InlineData(Blockage.Corner, "a corner or a narrow place", "")]
    [InlineData(Blockage.RoadEnd, "the end of the path", "")]
    public async Task What_blocks_the_ego_is_named_and_marked_and_is_an_event(Blockage blockage, string words, string marked)
    {
        await Open(result => result, result => result, result => result with { Blocked = blockage, Blocker = 2 });
        Assert.Equal(0, await browser.Count("#map .blocker, #map .banner"));

        await browser.Press("n");

        Assert.Equal($"Blocked by {words}", await browser.Text("#map .banner"));
        Assert.Contains($"blocked by{words}", await browser.Text("#facts"), StringComparison.Ordinal);
        Assert.Equal(marked, await Sorted("#map .blocker title"));
        Assert.Equal("2", await browser.Read("document.querySelector('#timeline .blocked').getAttribute('x')"));
        Assert.Empty(browser.Complaints);
    }

    [Fact]
    public async Task A_plan_that_was_carried_over_is_marked_in_every_view()
    {
        await Open(result => result, result => result with { CarriedOver = true });
        Assert.Equal((0, 1), (await browser.Count("#map .carried-over"), await browser.Count("#timeline .carried-over")));

        await browser.Press("ArrowRight");

        Assert.Equal((1, 1), (await browser.Count("#map .plan.carried-over"), await browser.Count("#diagram .plan.carried-over")));
        Assert.Contains("carried over", await browser.Text("#facts"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_decision_names_the_rules_given_up_in_that_cycle()
    {
        await Open(
            result => result with { GivenUp = RuleKinds.None },
            result => result with { GivenUp = RuleKinds.TimeMargin | RuleKinds.GiveWay | (RuleKinds)(1L << 40) });
        Assert.DoesNotContain("given up", await browser.Text("#facts"), StringComparison.Ordinal);

        await browser.Press("ArrowRight");

        Assert.Matches(@"given up\s*time margin, give way, 1099511627776", await browser.Text("#facts"));
    }

    private static Request Street()
    {
        var request = new Request { Ego = new VehicleState { Speed = 8 } };
        request.Path.AddRange([new() { X = -70, Left = 5.25, Right = 1.75 }, new() { X = 300, Left = 5.25, Right = 1.75 }]);
        request.StopLines.AddRange(Lines);
        void Add(ObstacleType type, Vec place, Vec velocity, Box size, ObstacleMarks marks = default)
        {
            request.States.AddRange(Enumerable.Range(0, 2).Select(i => new PredictedState
            {
                Time = 8 * i,
                X = place.X + (8 * i * velocity.X),
                Y = place.Y + (8 * i * velocity.Y),
                Heading = velocity.Angle,
            }));
            request.EndStates((int)type, request.States.Count - 2, size, type: type, marks: marks);
        }

        var car = new Box(default, 0, 4.5, 1.8);
        Add(ObstacleType.Unknown, new(-10, 3.5), new(5, 0), car);
        Add(ObstacleType.Vehicle, new(40, -10), new(0, 6), car, ObstacleMarks.Priority | ObstacleMarks.Vouched);
        Add(ObstacleType.Parked, new(20, -3.5), default, car);
        Add(ObstacleType.Cyclist, new(22, 4.5), new(4, 0), new Box(default, 0, 1.8, 0.6));
        Add(ObstacleType.Pedestrian, new(10, -5), new(1, 0), new Box(default, 0, 0.5, 0.5));
        return request;
    }

    private Task<string> Sorted(string selector) =>
        browser.Read($"[...document.querySelectorAll('{selector}')].map(node => node.textContent.trim()).sort().join('|')");

    /// <summary>Opens a page with one cycle of the street for each way to change an uneventful result.</summary>
    private Task Open(params Func<PlanResult, PlanResult>[] cycles)
    {
        using var link = new LocalLink(PlannerConfig.Default);
        var (report, request) = (new DriveReport(PlannerConfig.Default), Street());
        foreach (var stage in cycles)
        {
            var answer = link.Plan(request);
            var uneventful = answer.Result with { Level = Level.Nominal, Blocked = Blockage.None, CarriedOver = false };
            report.Add(request.AsSituation(), answer with { Result = stage(uneventful) }, request.Ego);
            request.Ego = answer.Trajectory[1];
        }

        return browser.Open(_scratch.Write("street.html", report.Html(new Heading("street", "solved", true, ""))));
    }
}
