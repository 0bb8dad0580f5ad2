using System.Xml.Linq;
using RtPlanner.Rig;

namespace RtPlanner.Bench;

/// <summary>
/// A JSON file of SUMO trips. Its "networks" each have a "net", "routes", and perhaps "additional" files and a "scale" of the
/// traffic. Its "trips" each have a "name", a "network", a "seed", a time to "depart", a time "limit", and the route's "edges".
/// </summary>
internal sealed class TripList(string path)
{
    public const string Ego = "ego";

    /// <summary>How long the traffic runs before the ego departs. Seconds.</summary>
    private const double WarmUp = 90;

    private readonly JsonItem _root = JsonFile.Read(path);

    public IReadOnlyList<JsonItem> Trips => _root["trips"].Items;

    /// <summary>Writes the trip as a SUMO configuration in a new folder below the given one.</summary>
    public ScenarioSource Write(JsonItem trip, string parent)
    {
        string folder = Directory.CreateDirectory(Path.Combine(parent, Path.GetRandomFileName())).FullName;
        string vehicle = Path.Combine(folder, "ego.add.xml"), configuration = Path.Combine(folder, "trip.sumocfg");
        var network = _root["networks"][trip["network"].Text()];
        double departure = trip["depart"].Number(0);
        new XElement("additional",
            Element("vType", ("id", Ego), ("length", Car.Length), ("width", Car.Width), ("accel", 2.3), ("decel", 3.8),
                ("sigma", 0), ("speedDev", 0)),
            new XElement("vehicle",
                Attributes(("id", Ego), ("type", Ego), ("depart", departure), ("departLane", "best"), ("departPos", 10),
                    ("departSpeed", 0)),
                Element("route", ("edges", trip["edges"].Text())))).Save(vehicle);

        (string Name, object Value)[] options =
        [
            ("net-file", Locate(network["net"])),
            ("route-files", string.Join(',', network["routes"].Items.Select(Locate))),
            ("additional-files", string.Join(',', (network.Find("additional")?.Items ?? []).Select(Locate).Append(vehicle))),
            ("begin", Math.Max(0, departure - WarmUp)), ("end", departure + trip["limit"].Number(0)),
            ("step-length", Drive.CyclePeriod), ("lateral-resolution", 0.8),
            ("seed", trip["seed"].Integer()), ("scale", network.Find("scale")?.Number(0) ?? 1),
            ("ignore-route-errors", true), ("no-warnings", true),
            ("xml-validation", "never"), ("xml-validation.net", "never"), ("xml-validation.routes", "never"),
        ];
        new XElement("configuration", options.Select(option => Element(option.Name, ("value", option.Value)))).Save(configuration);
        return new ScenarioSource(configuration, trip["name"].Text());
    }

    private static XElement Element(string name, params (string, object)[] attributes) => new(name, Attributes(attributes));

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value));

    private string Locate(JsonItem file) => Path.GetFullPath(
        file.Text().Replace("$SUMO_HOME", Environment.GetEnvironmentVariable("SUMO_HOME") ?? "/usr/share/sumo"),
        Path.GetDirectoryName(Path.GetFullPath(path))!);
}
