namespace RtPlanner.Tests;

public class ArenaTests
{
    [Fact]
    public void The_measured_size_holds_the_blocks_at_any_alignment()
    {
        var measure = default(Arena);
        measure.Take<byte>(3);
        measure.Take<double>(16);
        var memory = Workspace.Allocate(measure.Size + 200);

        for (int shift = 0; shift < Arena.Alignment; shift++)
        {
            Array.Fill(memory.Owner!, (byte)7);
            var arena = new Arena(Workspace.Wrap(memory.Address + shift, measure.Size), measure.Size);
            var (bytes, numbers) = (arena.Take<byte>(3), arena.Take<double>(16));
            Assert.Equal(0, numbers[15]);
            bytes.Span.Fill(1);
            numbers.Span.Fill(double.NaN);

            Assert.Equal([1, 1, 1], bytes.Span.ToArray());
            Assert.All(memory.Owner![..shift].Concat(memory.Owner[(shift + (int)measure.Size)..]), value => Assert.Equal(7, value));
        }
    }
}
