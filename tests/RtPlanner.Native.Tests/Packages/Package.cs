namespace RtPlanner.Native.Tests;

/// <summary>The files that './build.sh package' has written.</summary>
internal static class Package
{
    public static string PathOf(string file) => Path.Combine(Checkout.Root, "artifacts", "packages", file);

    /// <summary>Unpacks a target's "tar.gz" or "deb" in a folder, and returns the prefix that holds lib/ and include/.</summary>
    public static string Unpack(string target, string kind, string folder)
    {
        string name = $"rtplanner-{Rig.Program.Version}-{target}", package = PathOf($"{name}.{kind}");
        Command.Output(kind == "deb"
            ? ["dpkg-deb", "--extract", package, folder] : ["tar", "--extract", "--file", package, "--directory", folder]);
        return Path.Combine(folder, kind == "deb" ? "usr" : name);
    }
}
