using System.Text.RegularExpressions;

namespace RtPlanner.Rig;

/// <summary>The two options that the rig reads from a SUMO configuration. Checking the file is left to SUMO.</summary>
/// <param name="Network">The full path of its network.</param>
/// <param name="StepLength">As it is written, or SUMO's default.</param>
internal sealed partial record SumoConfigFile(string Network, string StepLength)
{
    public static SumoConfigFile Read(string path)
    {
        using var file = new XmlFile(path);
        file.ReadRoot();
        List<XmlTag> options = [.. file.ReadChildren().SelectMany(WithDescendants)];
        string? Value(params string[] names) => options.Find(option => names.Any(option.Is)) is { } option
            ? (option.Find("value") ?? option.Find("v") ?? option).Text() : null;

        string network = Value("net-file", "net", "n") ?? throw new InputException(path, 0, "the configuration has no net-file");
        network = Variable().Replace(network, match => Environment.GetEnvironmentVariable(match.Groups[1].Value) ?? "");
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, plain = Path.GetFullPath(network, folder);

        // SUMO's own tools save a space in a file's name as %20.
        return new SumoConfigFile(
            File.Exists(plain) ? plain : Path.GetFullPath(Uri.UnescapeDataString(network), folder), Value("step-length") ?? "1");
    }

    private static IEnumerable<XmlTag> WithDescendants(XmlTag tag) => tag.Children.SelectMany(WithDescendants).Prepend(tag);

    [GeneratedRegex(@"\$\{(.+?)\}")]
    private static partial Regex Variable();
}
