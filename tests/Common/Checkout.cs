using System.Globalization;

namespace RtPlanner.Testing;

/// <summary>Where the tests find the project's files and the reference data beside it.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string Shared { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared"));

    /// <summary>How many seeds a property test tries: <paramref name="usual"/>, or RTPLANNER_CASES for a long run.</summary>
    public static int Cases(int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable("RTPLANNER_CASES"), CultureInfo.InvariantCulture, out int count)
            ? count
            : usual;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "RtPlanner.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside a checkout.");
        }

        return folder.FullName;
    }
}
