using System.Runtime.Versioning;

namespace RtPlanner.Native.Tests;

/// <summary>Runs the build's calls of the real apt-get on an empty system in a folder, which has no package sources.</summary>
[SupportedOSPlatform("linux")]
public class PackageManagerTests
{
    [Theory]
    [InlineData("var/lib/apt/lists/lock", "update")]
    [InlineData("var/lib/dpkg/lock-frontend", "install")]
    [InlineData("var/cache/apt/archives/lock", "clean")]
    public void The_build_waits_for_a_lock_and_then_goes_on(string path, string verb)
    {
        string[] build = Build(verb, out string root);
        using var held = File.Create(Path.Combine(root, path));
        held.Lock(0, 1);

        using var process = Command.Start(build);
        string? said;
        do
        {
            said = process.StandardError.ReadLine();
        }
        while (said?.Contains("Waiting", StringComparison.Ordinal) == false);
        held.Unlock(0, 1);
        string rest = process.StandardError.ReadToEnd();
        process.WaitForExit();

        Assert.NotNull(said);
        Assert.True(process.ExitCode == 0, rest);
    }

    [Fact]
    public void Any_other_failure_is_reported_at_once()
    {
        var run = Command.Run(Build("no-such-verb", out _));

        Assert.NotEqual(0, run.Exit);
        Assert.Contains("Invalid operation", run.Error);
        Assert.DoesNotContain("Waiting", run.Error);
    }

    /// <summary>A copy of build.sh, beside a build.ps1 that makes only this one call.</summary>
    private static string[] Build(string verb, out string root)
    {
        root = Target.Folder($"apt-{verb}");
        foreach (string folder in "etc/apt var/lib/apt/lists/partial var/lib/dpkg var/cache/apt/archives/partial".Split(' '))
        {
            Directory.CreateDirectory(Path.Combine(root, folder));
        }

        File.WriteAllText($"{root}/var/lib/dpkg/status", "");
        File.WriteAllText($"{root}/apt.conf", $"""Dir "{root}/"; Dir::State::status "{root}/var/lib/dpkg/status";{"\n"}""");
        File.Copy($"{Checkout.Root}/build.sh", $"{root}/build.sh");
        File.WriteAllText($"{root}/build.ps1", $"""
            $ErrorActionPreference = 'Stop'
            . "$($args[0])/Commands.ps1"
            . "$($args[0])/Prerequisites.ps1"
            Invoke-WhenUnlocked 'apt-get', '-qq', '{verb}' -Patience 00:01:00
            """);
        return ["env", "LC_ALL=C", $"APT_CONFIG={root}/apt.conf", "bash", $"{root}/build.sh", $"{Checkout.Root}/cmake/scripts"];
    }
}
