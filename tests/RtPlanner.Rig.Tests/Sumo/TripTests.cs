using System.Xml.Linq;
using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

/// <summary>Short trips through traffic that reacts. Where it can, a test reads the drive from SUMO's own output.</summary>
public sealed class TripTests : IDisposable
{
    private const string Tracked = "<fcd-output value=\"fcd.xml\"/><step-length value=\"0.1\"/>";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_car_of_Bologna_drives_to_the_end_of_its_route() =>
        Assert.InRange(Drive(Rtplan.Sample("bologna.sumocfg"), "Audinot_7_0").Trip!.Kilometres, 0.3, 1);

    [Theory]
    [InlineData("cross/cross.net.xml", "cross/cross.rou.xml", "1si 3o", 3.5, 1.5)]
    [InlineData("cross/cross.net.xml", "cross/cross.rou.xml", "1si 4o", 12, 2.5)]
    [InlineData("A10KW/osm.net.xml", "A10KW/osm.truck_mw.rou.xml", "399250313 264308373", 4.5, 1.8)]
    public void A_vehicle_drives_with_its_own_size_on_a_network_that_Debian_ships(
        string network, string traffic, string edges, double length, double width)
    {
        _scratch.Write("ego.add.xml", $"<additional><vType id=\"own\" length=\"{length}\" width=\"{width}\"/>"
            + $"{Vehicle("ego", edges, "type=\"own\" departLane=\"best\"", depart: 30)}</additional>");
        Drive(_scratch.Write("trip.sumocfg", $"""
            <configuration>
              <net-file value="{Debian}/game/{network}"/> <route-files value="{Debian}/game/{traffic}"/>
              <additional-files value="ego.add.xml"/> <end value="300"/> <xml-validation value="never"/>
            </configuration>
            """), "ego", "--record");
        Assert.Equal(
            (length, width), ConfigOf(_scratch["out/trip.rtplog"]) is var config ? (config.Length, config.Width) : default);
    }

    [Fact]
    public void It_waits_at_a_red_light_and_goes_on_at_green()
    {
        // The first two phases are green and amber for the other road.
        Build(_scratch, Crossroads("traffic_light"), options: ["--tls.cycle.time", "40", "--tls.left-green.time", "0"]);
        Drive(Configuration(_scratch, "town.net.xml", Vehicle("ego", "SC CN") + Vehicle("other", "WC CE"), Tracked), "ego");
        double green = XDocument.Load(_scratch["town.net.xml"]).Descendants("phase").Take(2)
            .Sum(phase => (double)phase.Attribute("duration")!);
        var track = Track("ego");
        Assert.InRange(track.First(state => state.Front.Y > -7.2).Time, green, green + 3);
        Assert.InRange(track.Last(state => state.Time < green).Front.Y, -10, -7.2);
    }

    [Theory]
    [InlineData("false", 1)]
    [InlineData("true", -1)]
    public void It_passes_a_parked_car_through_the_oncoming_lane(string isLeftHand, int offside)
    {
        Build(_scratch, Street(150), options: ["--lefthand", isLeftHand]);
        string parked = Vehicle("parked", "AB", "departPos=\"70\"", "<stop lane=\"AB_0\" endPos=\"70\" duration=\"999\"/>");
        var summary = Drive(Configuration(_scratch, "town.net.xml", parked + Vehicle("ego", "AB"), Tracked), "ego");
        Assert.InRange(offside * Track("ego").First(state => state.Front.X > 70).Front.Y, 0.4, 2.3);
        Assert.True(summary.LeastClearance > 0.3);
    }

    [Fact]
    public void It_gives_way_to_a_stream_on_the_major_road_that_has_no_safe_gap()
    {
        const string Stream = "<vType id=\"steady\" sigma=\"0\" speedDev=\"0\"/>"
            + "<flow id=\"major\" type=\"steady\" from=\"WC\" to=\"CE\" period=\"3\" number=\"5\" departSpeed=\"max\"/>";
        Build(_scratch, Crossroads("priority"));
        Drive(Configuration(_scratch, "town.net.xml", Stream + Vehicle("ego", "SC CN"), Tracked), "ego");
        Assert.All(Enumerable.Range(0, 5).SelectMany(i => Track($"major.{i}")), state => Assert.InRange(state.Speed, 12.5, 14));
        Assert.True(
            Track("ego").First(state => state.Front.Y > -3.2).Time > Track("major.4").First(state => state.Front.X > 3.2).Time);
    }

    [Fact]
    public void It_gives_way_to_a_car_on_the_major_road_so_that_it_need_not_brake()
    {
        // Left to themselves, both would be in the junction after about 10 s.
        string major = "<vType id=\"steady\" sigma=\"0\" speedDev=\"0\"/>"
            + Vehicle("major", "WC CE", "type=\"steady\" departSpeed=\"max\"", depart: 3);
        Build(_scratch, Crossroads("priority"));
        Drive(Configuration(_scratch, "town.net.xml", Vehicle("ego", "SC CN") + major, Tracked), "ego");
        Assert.All(Track("major"), state => Assert.InRange(state.Speed, 13.8, 14));
        Assert.True(
            Track("ego").First(state => state.Front.Y > -3.2).Time > Track("major").First(state => state.Front.X > 3.2).Time);
    }

    [Fact]
    public void SUMO_survives_a_follower_behind_an_edge_that_is_shorter_than_a_car()
    {
        string nodes =
            Node("A", 0, 0) + Node("B", 80, 0) + Node("C", 88, 0) + Node("D", 140, 0) + Node("S", 80, -40) + Node("N", 88, 40);
        Build(_scratch, new Plan(nodes, Road("A", "B", 1, 2) + Road("B", "C", 1, 2) + Road("C", "D", 1, 2) + Road("B", "S")
            + Road("S", "B") + Road("C", "N") + Road("N", "C")));
        string routes = Vehicle("ego", "AB BC CD") + Vehicle("follower", "AB BC CD", depart: 3);
        Drive(Configuration(_scratch, "town.net.xml", routes, Tracked + "<lateral-resolution value=\"0.8\"/>"), "ego");
        Assert.True(Track("follower")[^1].Front.X > 80);
    }

    [Fact]
    public void It_keeps_to_the_top_speed_of_its_type_and_to_its_route_when_SUMO_would_reroute_it()
    {
        Build(_scratch, new Plan(
            Node("A", 0, 0) + Node("B", 60, 0) + Node("C", 90, 20) + Node("D", 120, 0) + Node("E", 150, 0),
            Road("A", "B") + Road("B", "C") + Road("C", "D") + Road("B", "D") + Road("D", "E")));
        string routes = "<vType id=\"slow\" maxSpeed=\"8\"/>" + Vehicle("ego", "AB BC CD DE", "type=\"slow\"");
        Drive(Configuration(_scratch, "town.net.xml", routes, Tracked + "<device.rerouting.explicit value=\"ego\"/>"
            + "<device.rerouting.period value=\"3\"/><device.rerouting.pre-period value=\"0\"/>"), "ego");
        var track = Track("ego");
        Assert.InRange(track.Zip(track.Skip(1), (a, b) => 10 * (b.Front.X - a.Front.X)).Max(), 6, 8.2);
        Assert.Contains(track, state => state.Lane == "CD_0");
    }

    [Fact]
    public void A_route_may_pass_through_a_junction_twice()
    {
        var (nodes, edges) = Crossroads("priority");
        Build(_scratch, new Plan(nodes + Node("F", 100, 100), edges + Road("E", "F") + Road("F", "N")));
        Drive(Configuration(_scratch, "town.net.xml", Vehicle("ego", "WC CE EF FN NC CS"), Tracked), "ego");
        var lanes = Track("ego").Select(state => state.Lane).Where(lane => !lane.StartsWith(':')).ToList();
        Assert.Equal("WC_0 CE_0 EF_0 FN_0 NC_0 CS_0", string.Join(' ', lanes.Where((lane, i) => i == 0 || lane != lanes[i - 1])));
    }

    private static PlannerConfig ConfigOf(string recording)
    {
        using var file = File.OpenRead(recording);
        return new LogReader(file).Config;
    }

    /// <summary>Drives a trip, which must be solved without any incident.</summary>
    private DriveSummary Drive(string configuration, string ego, params string[] more)
    {
        var run = Rtplan.Run(["sumo", configuration, "--ego", ego, "--out", _scratch["out"], .. more]);
        Assert.True(run.Exit == 0, run.Out + run.Error);
        var summary = SummaryFile.Read(_scratch["out/summary.json"]).Drives.Single();
        Assert.Equal((0, 0, 0), (summary.Trip!.CollisionsNotAtFault, summary.Trip.NearMisses, summary.Trip.HardBrakings));
        return summary;
    }

    private List<(double Time, Vec Front, double Speed, string Lane)> Track(string id) =>
    [
        .. from state in XDocument.Load(_scratch["fcd.xml"]).Descendants("vehicle")
           where state.Attribute("id")!.Value == id
           select ((double)state.Parent!.Attribute("time")!, new Vec((double)state.Attribute("x")!, (double)state.Attribute("y")!),
               (double)state.Attribute("speed")!, state.Attribute("lane")?.Value ?? ""),
    ];
}
