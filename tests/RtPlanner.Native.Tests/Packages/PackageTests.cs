using System.IO.Compression;

namespace RtPlanner.Native.Tests;

/// <summary>Uses the packages as an integrator would: in a folder of their own, with no .NET on the path.</summary>
public class PackageTests
{
    /// <summary>An empty environment, whose path has every program of the system but dotnet.</summary>
    private static readonly Lazy<string[]> WithoutDotNet = new(() =>
    {
        string folder = Target.Folder("path-without-dotnet");
        var programs = Environment.GetEnvironmentVariable("PATH")!.Split(':')
            .Where(Directory.Exists).SelectMany(Directory.EnumerateFiles);
        foreach (string program in programs.DistinctBy(Path.GetFileName)
            .Where(program => Path.GetFileName(program) is not ("dotnet" or "dnx")))
        {
            File.CreateSymbolicLink(Path.Combine(folder, Path.GetFileName(program)), program);
        }

        return ["env", "-i", $"PATH={folder}"];
    });

    public static TheoryData<string, string> Packages
    {
        get
        {
            TheoryData<string, string> all = [];
            Array.ForEach(Target.Names, name => Array.ForEach(["tar.gz", "deb"], kind => all.Add(name, kind)));
            return all;
        }
    }

    [Theory]
    [MemberData(nameof(Packages))]
    public void The_examples_and_programs_run_from_an_unpacked_package(string name, string kind)
    {
        var (target, bare) = (new Target(name), WithoutDotNet.Value);
        string folder = Target.Folder($"{name} {kind}"), build = Path.Combine(folder, "build");
        string prefix = Package.Unpack(name, kind, folder);
        string[] toolchain = target == Target.Host ? [] : ["--toolchain", $"{prefix}/share/rtplanner/aarch64-linux-gnu.cmake"];

        Command.Output(
            [.. bare, "cmake", "-S", $"{prefix}/share/rtplanner/example",
            "-B", build, $"-DCMAKE_PREFIX_PATH={prefix}", .. toolchain]);
        Command.Output([.. bare, "cmake", "--build", build]);
        string Run(params string[] words) => Command.Output([.. bare, .. target.Emulator, .. words]);

        AssertExamples(program => Run($"{build}/{program}"));
        Assert.Equal($"rtplan-ecu {Rig.Program.Version}\n", Run($"{prefix}/bin/rtplan-ecu", "--version"));
        Assert.Contains(
            "optimal", Run($"{prefix}/bin/rtplan", "plan", $"{prefix}/share/rtplanner/scenarios/overtake.json", "--json"));
        Assert.Contains("Library soname: [librtplanner.so.0]",
            Command.Output("readelf", "--dynamic", $"{prefix}/lib/librtplanner.so"));
        Assert.Contains("ExecStart=rtplan-ecu", File.ReadAllText($"{prefix}/lib/systemd/system/rtplan-ecu.service"));
        Assert.Contains(".NET Foundation", File.ReadAllText($"{prefix}/share/doc/rtplanner/dotnet-runtime/LICENSE.TXT"));
    }

    [Theory]
    [MemberData(nameof(Packages))]
    public void The_packaged_manual_has_its_schemas_and_every_link_resolves(string name, string kind)
    {
        string prefix = Package.Unpack(name, kind, Target.Folder($"manual {name} {kind}"));
        string manual = $"{prefix}/share/doc/rtplanner", docs = Path.Combine(Checkout.Root, "docs");
        var links = Directory.GetFiles(manual, "*.md", SearchOption.AllDirectories).SelectMany(Link.AllIn).ToArray();

        Assert.All(Directory.GetFiles(docs, "*", SearchOption.AllDirectories),
            file => Assert.True(File.Exists(Path.Combine(manual, Path.GetRelativePath(docs, file))), $"{file} is not packaged"));
        Assert.All(links,
            link => Assert.True(link.Resolves && link.Target.StartsWith(prefix, StringComparison.Ordinal), $"{link}"));
        Assert.Contains($"{prefix}/include/rtplanner.h", links.Select(link => link.Target));
        Assert.Contains($"{manual}/schemas/config.schema.json", links.Select(link => link.Target));
    }

    [Theory]
    [MemberData(nameof(Packages))]
    public void An_address_in_the_packaged_library_leads_to_its_line_of_source(string name, string kind)
    {
        string prefix = Package.Unpack(name, kind, Target.Folder($"symbols {name} {kind}"));
        string tools = name == Target.Host.Name ? "" : "aarch64-linux-gnu-";
        string symbol = Command.Output($"{tools}nm", $"{prefix}/lib/.debug/librtplanner.so.dbg").Split('\n')
            .First(line => line.EndsWith("_Planner__Create", StringComparison.Ordinal));

        string place = Command.Output($"{tools}addr2line", "-e", $"{prefix}/lib/librtplanner.so.0", symbol.Split(' ')[0]);

        Assert.Matches(@"/Planner\.cs:[1-9]", place);
    }

    [Fact]
    public void The_header_has_the_version_of_the_packages() =>
        Assert.Equal([Rig.Program.Version],
            Header.Evaluate("version", ["""printf("%d.%d.%d", RTP_VERSION_MAJOR, RTP_VERSION_MINOR, RTP_VERSION_PATCH);"""]));

    [Fact]
    public void The_example_builds_with_pkg_config()
    {
        string prefix = Package.Unpack(Target.Host.Name, "tar.gz", Target.Folder("pkg-config"));
        const string Script =
            """cd "$0" && cc share/rtplanner/example/plan.c $(pkg-config --cflags --libs rtplanner) -o plan && ./plan""";

        string printed =
            Command.Output(
                [.. WithoutDotNet.Value, "PKG_CONFIG_PATH=lib/pkgconfig", "LD_LIBRARY_PATH=lib", "sh", "-c", Script, prefix]);

        Assert.Contains("cost 40.37", printed);
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void The_examples_build_from_a_git_url(string name)
    {
        var (target, folder) = (new Target(name), Target.Folder($"fetch-{name}"));
        var (origin, build) = (Path.Combine(folder, "origin"), Path.Combine(folder, "build"));

        // The repository is made of the files as they are now, so that the test sees uncommitted changes and needs no history.
        string[] git =
            ["git", $"--git-dir={origin}", $"--work-tree={Checkout.Root}", "-C", Checkout.Root, "-c", "user.name=test", "-c",
            "user.email=test@localhost"];
        Command.Output("git", "init", "--quiet", "--bare", "--initial-branch=main", origin);
        Command.Output([.. git, "add", "--all"]);
        Command.Output([.. git, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "--message=Snapshot"]);
        string[] toolchain = target == Target.Host ? [] : ["--toolchain", $"{Checkout.Root}/cmake/aarch64-linux-gnu.cmake"];
        Command.Output(
            ["cmake", "-S", $"{Checkout.Root}/cmake/example", "-B", build, $"-DRTPLANNER_GIT=file://{origin}", .. toolchain]);
        Command.Output("cmake", "--build", build);

        AssertExamples(program => Command.Output([.. WithoutDotNet.Value, .. target.Emulator, $"{build}/{program}"]));
    }

    [Fact]
    public void The_core_packs_for_NuGet_with_its_documentation()
    {
        using var package = ZipFile.OpenRead(Package.PathOf($"RtPlanner.{Rig.Program.Version}.nupkg"));

        Assert.Superset(new HashSet<string> { "lib/net10.0/RtPlanner.dll", "lib/net10.0/RtPlanner.xml" },
            package.Entries.Select(entry => entry.FullName).ToHashSet());
    }

    /// <summary>The costs are those of an independent exact solver.</summary>
    private static void AssertExamples(Func<string, string> run)
    {
        Assert.Matches(@"(?s)at least 0 s: cost 38\.77.*ahead of 2.*at least 1 s: cost 40\.37.*after 2 has gone by", run("plan"));
        Assert.Contains("pass it on the left", run("drive"));
        Assert.Equal(run("drive"), run("drive_cpp"));
    }
}
