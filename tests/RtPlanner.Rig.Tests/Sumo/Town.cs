using System.Diagnostics;

namespace RtPlanner.Rig.Tests;

/// <summary>Small SUMO networks, which SUMO's own netconvert builds. Lanes are 3.2 m wide, with a limit of 50 km/h.</summary>
internal static class Town
{
    public const string Debian = "/usr/share/sumo/tools";

    private static readonly Lazy<Network> MinorRoadNetwork = new(() => Read(Crossroads("priority")));
    private static readonly Lazy<Network> LightsNetwork = new(() => Read(Crossroads("traffic_light")));

    /// <summary>A crossroads at which north and south give way.</summary>
    public static Network WithPriority => MinorRoadNetwork.Value;

    /// <summary>A crossroads with the light C.</summary>
    public static Network WithLights => LightsNetwork.Value;

    /// <summary>Arms of 100 m from the junction C at the origin to W, E, S and N. Edge WC leads from W to C, and so on.</summary>
    public static Plan Crossroads(string type, int lanes = 1) => new(
        Node("C", 0, 0, type) + Node("W", -100, 0) + Node("E", 100, 0) + Node("S", 0, -100) + Node("N", 0, 100),
        string.Concat("WESN".Select(arm => $"{arm}").Select(arm =>
            Road(arm, "C", lanes, arm is "W" or "E" ? 2 : 1) + Road("C", arm, lanes, arm is "W" or "E" ? 2 : 1))));

    /// <summary>A straight street along x with one lane each way: AB and BA.</summary>
    public static Plan Street(double length = 300) => new(Node("A", 0, 0) + Node("B", length, 0), Road("A", "B") + Road("B", "A"));

    public static string Node(string id, double x, double y, string type = "priority") =>
        $"<node id=\"{id}\" x=\"{x}\" y=\"{y}\" type=\"{type}\"/>";

    public static string Road(string from, string to, int lanes = 1, int priority = 1) =>
        $"<edge id=\"{from}{to}\" from=\"{from}\" to=\"{to}\" numLanes=\"{lanes}\" priority=\"{priority}\" speed=\"13.89\"/>";

    public static string Vehicle(string id, string edges, string more = "", string inside = "", double depart = 0) =>
        $"<vehicle id=\"{id}\" depart=\"{depart}\" {more}><route edges=\"{edges}\"/>{inside}</vehicle>";

    public static string Build(Scratch scratch, Plan plan, string name = "town.net.xml", params string[] options)
    {
        using var netconvert = Process.Start(new ProcessStartInfo("netconvert",
        [
            "--node-files", scratch.Write("town.nod.xml", $"<nodes>{plan.Nodes}</nodes>"),
            "--edge-files", scratch.Write("town.edg.xml", $"<edges>{plan.Edges}</edges>"), "--output-file", scratch[name],
            "--offset.disable-normalization", "--no-turnarounds", "--xml-validation", "never", .. options,
        ])
        { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string complaints = netconvert.StandardError.ReadToEnd();
        netconvert.WaitForExit();
        Assert.True(netconvert.ExitCode == 0, complaints);
        return scratch[name];
    }

    public static Network Read(Plan plan, params string[] options)
    {
        using var scratch = new Scratch();
        return NetworkFile.Read(Build(scratch, plan, options: options));
    }

    /// <summary>Writes a configuration that ends after 120 s. <paramref name="more"/> has further options.</summary>
    public static string Configuration(Scratch scratch, string network, string routes, string more = "", string name = "town")
    {
        scratch.Write($"{name}.rou.xml", $"<routes>{routes}</routes>");
        return scratch.Write($"{name}.sumocfg",
            $"<configuration><input><net-file value=\"{network}\"/><route-files value=\"{name}.rou.xml\"/></input>"
            + $"<end value=\"120\"/><xml-validation value=\"never\"/>{more}</configuration>");
    }

    /// <summary>A car of 5 m by 1.8 m with its front at a distance along a lane; a negative one counts from the end.</summary>
    public static Detection On(Network network, string lane, double along, double speed = 0, string id = "car")
    {
        var centre = network.Lanes[lane].Centre;
        along = along < 0 ? centre.Length + along : along;
        return new Detection(id, "passenger", centre.At(along), 0, centre.DirectionAt(along).Angle, speed, 5, 1.8, Indicators.None);
    }

    public static TripRoute Route(Network network, string edges, int lane = 0, Chassis? chassis = null)
    {
        var route = edges.Split(' ').Select(id => network.Edges[id]).ToList();
        chassis ??= Car.Chassis;
        return new TripRoute(network, route, route[0].Lanes[lane], On(network, $"{route[0].Id}_{lane}", 15), chassis,
            Math.Tan(PlannerConfig.Default.MaxSteering) / chassis.Wheelbase);
    }

    /// <summary>The lights of <see cref="WithLights"/>, each in the state that is given for the edge before it.</summary>
    public static Dictionary<string, string> Lights(Func<string, char> state) => new()
    {
        ["C"] = string.Concat(WithLights.Lanes.Values.SelectMany(lane => lane.Links).Where(link => link.Light is not null)
            .OrderBy(link => link.Light!.Value.Index).Select(link => state(link.From.Edge.Id))),
    };

    public sealed record Plan(string Nodes, string Edges);
}
