using static RtPlanner.Rig.Tests.Town;

namespace RtPlanner.Rig.Tests;

public sealed class NetworkFileTests : IDisposable
{
    private const string OneEdge = "<edge id=\"a\"><lane id=\"a_0\" speed=\"9\" shape=\"0,0 9,0\"/></edge>";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("WC", "CE", "")]
    [InlineData("WC", "CS", "")]
    [InlineData("WC", "CN", "EC-CN EC-CW")]
    [InlineData("SC", "CE", "WC-CE")]
    [InlineData("SC", "CN", "EC-CN EC-CS EC-CW WC-CE WC-CN")]
    public void A_link_gives_way_to_those_of_the_major_road_that_it_meets(string from, string to, string first) => Assert.Equal(
        first, string.Join(' ', WithPriority.Edges[from].LinksTo(WithPriority.Edges[to]).Single().YieldsTo
            .Select(link => $"{link.From.Edge.Id}-{link.To.Edge.Id}").Order()));

    [Theory]
    [InlineData("town.net.xml.gz", "false", -1.6)]
    [InlineData("town.net.xml", "true", 1.6)]
    public void It_may_be_gzipped_and_for_either_side(string name, string isLeftHand, double y)
    {
        var network = NetworkFile.Read(Build(_scratch, Street(), name, "--lefthand", isLeftHand));
        Assert.Equal([new Vec(0, y), new Vec(300, y)], network.Lanes["AB_0"].Centre.Points);
        Assert.Equal(y > 0, network.IsLeftHand);
        Assert.Equal("BA", network.Oncoming(network.Edges["AB"]).Single().Id);
    }

    [Theory]
    [InlineData("<routes/>", "that of a SUMO network is net")]
    [InlineData("<net><edge id=\"a\"><lane id=\"a_0\" speed=\"9\" shape=\"0,0 9\"/></edge></net>", "each must be x,y")]
    [InlineData("<net><edge id=\"a\"><lane id=\"a_0\" speed=\"-1\" shape=\"0,0 9,0\"/></edge></net>", "speed")]
    [InlineData("<net>" + OneEdge + "<connection from=\"a\" to=\"b\" fromLane=\"0\" toLane=\"0\"/></net>", "no such edge")]
    [InlineData("<net>" + OneEdge + "<connection from=\"a\" to=\"a\" fromLane=\"3\" toLane=\"0\"/></net>", "fromLane")]
    public void A_broken_one_gets_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => NetworkFile.Read(_scratch.Write("bad.net.xml", text))).Message);

    [Theory]
    [InlineData("<input><net-file value=\"my town.net.xml\"/></input>")]
    [InlineData("<n v=\"my%20town.net.xml\"/>")]
    [InlineData("<net-file>${RTPLAN_NO_SUCH_VARIABLE}my town.net.xml</net-file>")]
    public void A_configuration_names_its_network_in_any_of_the_ways_that_SUMO_takes(string option) => Assert.Equal(
        _scratch["my town.net.xml"],
        SumoConfigFile.Read(_scratch.Write("a.sumocfg", $"<configuration>{option}</configuration>")).Network);
}
