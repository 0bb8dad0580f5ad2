using System.IO.Compression;
using System.Xml.Linq;

namespace RtPlanner.Native.Tests;

/// <summary>An FMU that './build.sh package' has written, for FMI 2 or 3.</summary>
internal sealed record FmuFile(int Fmi)
{
    private string Path => Package.PathOf($"rtplanner-{Rig.Program.Version}-fmi{Fmi}.fmu");

    public static FmuFile[] For(Target target) => target == Target.Arm64 ? [new(3)] : [new(2), new(3)];

    /// <summary>Unpacks it in a folder whose name has the characters that loaders, URIs and formats trip over.</summary>
    public string Unpack()
    {
        string folder = Target.Folder($"fmi{Fmi} ü:%s#;");
        ZipFile.ExtractToDirectory(Path, folder);
        return folder;
    }

    public XElement[] Variables() => [.. Description().Element("ModelVariables")!.Elements()];

    public XElement Description()
    {
        using var archive = ZipFile.OpenRead(Path);
        using var description = archive.GetEntry("modelDescription.xml")!.Open();
        return XElement.Load(description);
    }
}
