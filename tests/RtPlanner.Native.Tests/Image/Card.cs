using System.Security.Cryptography;

namespace RtPlanner.Native.Tests;

/// <summary>A copy of the board's image, whose files a test changes as a user would on the card.</summary>
internal sealed class Card : IDisposable
{
    public const string OptionsFile = "rtplan-ecu.txt";

    public Card(string name)
    {
        Folder = Target.Folder(name);
        File.Copy(Image, Path);
    }

    /// <summary>Why a test that needs the image is skipped here, or null.</summary>
    public static string? Obstacle { get; } =
        File.ReadLines("/etc/os-release").Any(line => line is "ID=debian" or "ID=\"debian\"")
        || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("RTPLANNER_APT_SOURCES"))
            ? null : "needs Debian's package sources, or RTPLANNER_APT_SOURCES";

    public static string Image =>
        Package.PathOf($"rtplanner-{Rig.Program.Version}-board-arm64.img") is var path && File.Exists(path)
            ? path : throw new FileNotFoundException($"{path} is missing: run './build.sh image' first, or './build.sh test'");

    public string Folder { get; }

    public string Path => $"{Folder}/card.img";

    public static string HashOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }

    public byte[] Read(string file)
    {
        Mtools("mcopy", "-o", $"::{file}", "file");
        return File.ReadAllBytes($"{Folder}/file");
    }

    public string ReadText(string file) => Mtools("mtype", $"::{file}");

    public void Write(string file, byte[] contents)
    {
        File.WriteAllBytes($"{Folder}/file", contents);
        Mtools("mcopy", "-o", "file", $"::{file}");
    }

    public void Write(string file, string text) => Write(file, System.Text.Encoding.UTF8.GetBytes(text));

    public void Delete(string file) => Mtools("mdel", $"::{file}");

    public void Dispose() => File.Delete(Path);

    /// <summary>With the partition's place as docs/board.md gives it.</summary>
    private string Mtools(string tool, params string[] words) =>
        Command.Output(["env", "--chdir", Folder, tool, "-i", "card.img@@16M", .. words]);
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class ImageFactAttribute : FactAttribute
{
    public ImageFactAttribute() => Skip = Card.Obstacle ?? Board.Obstacle;
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class ImageTheoryAttribute : TheoryAttribute
{
    public ImageTheoryAttribute() => Skip = Card.Obstacle ?? Board.Obstacle;
}
