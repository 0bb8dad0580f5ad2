namespace RtPlanner.Testing;

/// <summary>
/// The earlier releases, and what each shipped or wrote: tests/Release010 for 0.1.0, and so on. Those files are never edited or
/// written again.
/// </summary>
internal static class Releases
{
    public const string First = "0.1.0", Second = "0.2.0";

    public static TheoryData<string> All => [First, Second];

    public static string PathOf(string release, string file) =>
        Path.Combine(Checkout.Root, "tests", $"Release{release.Replace(".", "", StringComparison.Ordinal)}", file);

    public static byte[] Bytes(string release, string file) => File.ReadAllBytes(PathOf(release, file));
}
