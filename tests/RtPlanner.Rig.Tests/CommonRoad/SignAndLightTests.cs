using static RtPlanner.Rig.Tests.ScenarioText;

namespace RtPlanner.Rig.Tests;

public class SignAndLightTests
{
    private const string SignRef = "<trafficSignRef ref=\"7\"/>";

    [Theory]
    [InlineData("274", "30kmh", 30 / 3.6)]
    [InlineData("274", " 50 KM/H ", 50 / 3.6)]
    [InlineData("274", "1.2e2kph", 120 / 3.6)]
    [InlineData("274", "80\u00A0kmph", 80 / 3.6)]
    [InlineData("R2-1", "25mph", 25 * 1609.344 / 3600)]
    [InlineData("R2-1", "12.5 m/s", 12.5)]
    [InlineData("274.1", "8.33", 8.33)]
    [InlineData("274.1", "20kmh", 20 / 3.6)]
    [InlineData("274", "inf", 0)]
    [InlineData("274.2", "8.33", 0)]
    [InlineData("275", "60kmh", 0)]
    [InlineData("262", "7.5t", 0)]
    public void A_speed_limit_is_read_with_its_unit_and_other_signs_are_none(string id, string value, double limit) =>
        Assert.Equal(limit, With(SignRef, Sign(id, value)).Lanelets[0].SpeedLimit, 1e-12);

    [Fact]
    public void The_older_versions_speed_limit_may_have_a_unit_too() =>
        Assert.Equal(10, With("<speedLimit>36 km/h</speedLimit>").Lanelets[0].SpeedLimit, 1e-12);

    [Theory]
    [InlineData("30 knots", "is '30 knots', but must be a number in m/s, or one that ends in km/h, mph or m/s")]
    [InlineData("walk", "is 'walk', but must be a number in m/s")]
    [InlineData("7,5kmh", "is '7,5', but must be a number with a point for decimals")]
    [InlineData("-30kmh", "is -30, but must be from 0")]
    public void A_speed_that_cannot_be_read_is_named(string value, string message) => Assert.Contains(
        $":3: trafficSign 7/trafficSignElement/additionalValue {message}",
        Assert.Throws<InputException>(() => With(SignRef, Sign("274", value))).Message);

    [Fact]
    public void A_speed_sign_without_a_value_gets_a_warning() => Assert.Contains(
        "trafficSign 7 is a speed limit with no additionalValue",
        Assert.Single(With(SignRef, Sign("274.1", "").Replace("<additionalValue></additionalValue>", "")).Warnings));

    [Theory]
    [InlineData(SignRef, "trafficSignRef refers to traffic sign 7")]
    [InlineData($"<stopLine>{SignRef}</stopLine>", "trafficSignRef refers to traffic sign 7")]
    [InlineData("<trafficLightRef ref=\"7\"/>", "trafficLightRef refers to traffic light 7")]
    [InlineData("<stopLine><trafficLightRef ref=\"7\"/></stopLine>", "trafficLightRef refers to traffic light 7")]
    public void A_missing_sign_or_light_gets_a_warning_and_the_drive_goes_on(string reference, string words)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("map.xml", Document(Lane(1, 0, 100, more: reference), Ego(10, 0, 5, Until(5))));

        var run = Rtplan.Run("run", path, "--out", scratch["out"]);

        string warning = $"{path}:2: lanelet 1/{words}, which is not in the file; it is ignored";
        Assert.Equal(0, run.Exit);
        Assert.Contains($"rtplan: warning: {warning}", run.Error);
        Assert.Equal([warning], SummaryFile.Read(scratch["out"]).Drives[0].Warnings);
    }

    [Fact]
    public void Many_warnings_are_counted_and_the_signs_that_exist_still_hold()
    {
        var scenario =
            With(string.Concat(Enumerable.Range(1, 31).Select(id => $"<trafficSignRef ref=\"{id}\"/>")), Sign("274", "9"));

        Assert.Equal((9, 11), (scenario.Lanelets[0].SpeedLimit, scenario.Warnings.Count));
        Assert.EndsWith("20 more warnings", scenario.Warnings[^1]);
    }

    /// <summary>The route goes straight on. Each set of lights is tried in every order of its ids and references.</summary>
    [Theory]
    [InlineData(true, "all green", "all red")]
    [InlineData(true, "straight yellow", "straight redYellow", "straight green")]
    [InlineData(true, "leftStraight green", "straightRight red")]
    [InlineData(true, "straight inactive", "all green", "all red")]
    [InlineData(true, "straight red", "all green")]
    [InlineData(false, "straight green", "all red")]
    [InlineData(false, "left red", "all green", "all inactive")]
    public void The_order_of_lights_does_not_matter_and_red_holds_among_equals(bool red, params string[] lights)
    {
        var orders = Enumerable.Range(0, lights.Length).Select(turn => (string[])[.. lights[turn..], .. lights[..turn]]);

        Assert.All(orders.Concat(orders.Select(order => Enumerable.Reverse(order).ToArray())), order =>
        {
            var setup = Setup(
            [
                Lane(1, 0, 50, more: Next(2) + string.Concat(order.Select((_, i) => $"<trafficLightRef ref=\"{20 + i}\"/>"))),
                Lane(2, 50, 200), Ego(10, 0, 5, InLane(2)),
                .. order.Select((light, i) => Light(20 + i, light.Split(' ')[0], 0, (light.Split(' ')[1], 100))),
            ]);
            Assert.Equal(red, Assert.Single(setup.Route.Signals).IsRedAt(0));
        });
    }

    private static string Sign(string id, string value) => SpeedSign(7, 1, id).Replace(">1<", $">{value}<");

    private static Scenario With(string inLanelet, params string[] parts) =>
        Read(Document([Lane(1, 0, 100, more: inLanelet), .. parts, Ego(10, 0, 5, Until(10))]));
}
