namespace RtPlanner.Native.Tests;

/// <summary>The same inputs give the same bits on every processor, and they change only when somebody means them to.</summary>
public class PinnedHashTests
{
    private const string Pin = "tests/RtPlanner.Native.Tests/Programs/drives.hash";

    [Fact]
    public void Varied_drives_give_the_pinned_hash_on_x64_and_ARM64()
    {
        string[] hashes = [.. Target.Names.Select(name => new Target(name).RunProgram("drives.c").Trim())];
        string pinned = File.ReadAllText(Path.Combine(Checkout.Root, Pin)).Trim();

        Assert.True(hashes.Distinct().Count() == 1, $"The processors disagree: {string.Join(", ", Target.Names.Zip(hashes))}");
        Assert.True(hashes[0] == pinned, $"The answers have changed. If that is intended, run:\n    echo {hashes[0]} > {Pin}");
    }
}
