namespace RtPlanner.Native.Tests;

/// <summary>Asks CMake itself which requests and toolchains a package accepts.</summary>
public class FindPackageTests
{
    private static readonly Version Release = Version.Parse(Rig.Program.Version);

    [Fact]
    public void A_version_is_served_by_this_or_a_later_release_and_a_range_only_from_inside()
    {
        string[] versions = ["0.0.1", "0.1", "0.1.0", "0.1.9", $"{Release}", $"{Release}.1", "99"];
        static int Compare(string version) =>
            Version.Parse(string.Join('.', $"{version}.0.0.0".Split('.')[..4])).CompareTo(Version.Parse($"{Release}.0"));
        Dictionary<string, bool> expected = new() { [""] = true };
        foreach (var (index, least) in versions.Index())
        {
            expected[least] = Compare(least) <= 0;
            expected[$"{least} EXACT"] = Compare(least) == 0;
            foreach (string most in versions[(index + 1)..].Where(most => most != $"{least}.0"))
            {
                expected[$"{least}...{most}"] = Compare(least) <= 0 && Compare(most) >= 0;
                expected[$"{least}...<{most}"] = Compare(least) <= 0 && Compare(most) > 0;
            }
        }

        Assert.All(expected.Zip(Found(Target.Host, expected.Keys.Select(request => ("", request)))),
            pair => Assert.True(pair.First.Value == pair.Second, $"find_package(RtPlanner {pair.First.Key})"));
    }

    [Theory]
    [MemberData(nameof(Target.All), MemberType = typeof(Target))]
    public void A_package_suits_every_name_of_its_processor_and_nothing_else(string name)
    {
        // A pointer has 0 bytes in a project with no language.
        (string System, string Processors, int[] PointerSizes, string Suits)[] kinds =
        [
            ("Linux", "x86_64 X86_64 AMD64 amd64 x64 x86-64-v3 corei7-64", [0, 8], "linux-x64"),
            ("Linux", "aarch64 AARCH64 arm64 ARM64 armv8a armv8-a armv8-2a armv9-a neoversen1", [0, 8], "linux-arm64"),
            ("Linux", "cortexa53 cortex-a53 cortexa72-cortexa53-crypto cortexa78ae cortexa710", [0, 8], "linux-arm64"),
            ("Linux", "arm ARM", [8], "linux-arm64"),
            ("Linux", "cortexa7 cortexa7t2hf-neon cortexa9 cortexa15 cortexa32 cortex-m4 arm armv7l armv8l i686", [0, 4], ""),
            ("Linux", "cortexa53 armv8a aarch64 x86_64", [4], ""),
            ("Linux", "aarch64_be riscv64 ppc64le s390x", [0, 8], ""),
            ("QNX", "aarch64 x86_64", [8], ""),
        ];
        var toolchains = (
            from kind in kinds
            from processor in kind.Processors.Split(' ')
            from size in kind.PointerSizes
            select (Suits: kind.Suits == name, Settings: $"""
                set(CMAKE_SYSTEM_NAME {kind.System})
                set(CMAKE_SYSTEM_PROCESSOR {processor})
                set(CMAKE_SIZEOF_VOID_P {(size > 0 ? size : "")})
                """)).ToArray();

        Assert.All(toolchains.Zip(Found(new Target(name), toolchains.Select(toolchain => (toolchain.Settings, "0.1")))),
            pair => Assert.True(pair.First.Suits == pair.Second, pair.First.Settings));
    }

    private static bool[] Found(Target target, IEnumerable<(string Settings, string Request)> calls)
    {
        string folder = Target.Folder("find-package");
        string[] steps =
        [
            .. calls.Select(call => $$"""
                {{call.Settings}}
                unset(RtPlanner_DIR CACHE)
                find_package(RtPlanner {{call.Request}} QUIET PATHS "{{target.Prefix}}" NO_DEFAULT_PATH)
                file(APPEND "{{folder}}/found" "${RtPlanner_FOUND}\n")
                """),
        ];
        File.WriteAllLines($"{folder}/CMakeLists.txt", ["cmake_minimum_required(VERSION 3.19)", "project(Asks NONE)", .. steps]);
        Command.Output("cmake", "-S", folder, "-B", $"{folder}/build");
        bool[] found = [.. File.ReadLines($"{folder}/found").Select(line => line == "1")];
        Assert.Equal(steps.Length, found.Length);
        return found;
    }
}
