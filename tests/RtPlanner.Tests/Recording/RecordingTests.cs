using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RtPlanner.Tests;

[Collection(nameof(CountsAllocations))]
public class RecordingTests
{
    private readonly TestDrive _drive =
        new([new() { X = -10, Left = 2, Right = 2 }, new() { X = 300, Left = 2, Right = 2 }], speed: 10);

    [Theory]
    [InlineData("123456789", 0xE3069283)]
    [InlineData("\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0", 0x8A9136AA)]
    public void The_checksum_is_CRC_32C(string text, uint known) =>
        Assert.Equal(known, Checksum.Of(System.Text.Encoding.ASCII.GetBytes(text)));

    [Fact]
    public void A_cycle_is_written_without_allocating_and_whatever_the_buffer_held()
    {
        var situation = _drive.Situation;
        var trajectory = new VehicleState[_drive.Planner.TrajectoryCapacity];
        Assert.False(_drive.Planner.Plan(situation, trajectory, out var result).Failed);
        byte[] clean = new byte[Recording.MaxSize(_drive.Planner)], dirty = [.. clean.Select(_ => (byte)0xFF)];

        long before = GC.GetAllocatedBytesForCurrentThread();
        Recording.WriteCycle(_drive.Planner, 0, situation, trajectory, result, clean, out int length);
        Recording.WriteCycle(_drive.Planner, 0, situation, trajectory, result, dirty, out _);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(0, allocated);
        Assert.InRange(length, result.Count * 7 * sizeof(double), clean.Length);
        Assert.Equal(clean[..length], dirty[..length]);
    }

    [Fact]
    public void The_padding_of_a_result_is_stored_as_zeros_and_the_rules_given_up_are_kept()
    {
        byte[] garbage = [.. Enumerable.Repeat((byte)0xA5, Unsafe.SizeOf<PlanResult>())], buffer = new byte[256];

        new SectionWriter(buffer).WriteOne(Sections.Result, MemoryMarshal.Read<PlanResult>(garbage));

        byte[] stored = buffer[SectionWriter.HeaderSize..][..garbage.Length];
        Assert.Equal([37, 38, 39, .. Enumerable.Range(121, 7)], Enumerable.Range(0, stored.Length).Where(at => stored[at] == 0));
    }

    [Fact]
    public void A_buffer_that_is_too_small_is_told_what_it_needs()
    {
        Assert.False(Recording.WriteStart(PlannerConfig.Default, new byte[4096], out int needed).Failed);

        Assert.All(Enumerable.Range(0, needed), size => Assert.Equal(
            $"buffer is {size} bytes, but this record needs {needed}",
            Recording.WriteStart(PlannerConfig.Default, new byte[size], out _).ToString()));
    }

    [Fact]
    public void A_log_names_this_release() =>
        Assert.Equal(typeof(Recording).Assembly.GetName().Version!.ToString(3),
            System.Text.Encoding.ASCII.GetString(Recording.Release));
}
