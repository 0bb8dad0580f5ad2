namespace RtPlanner.Tests;

/// <summary>The partition's calls for tests that expect them to succeed, with whole answers as arrays.</summary>
internal static class PartitionQuestions
{
    private delegate Error Question<T>(Span<T> buffer, out Listing listing);

    public static void Succeeds(this Error error) => Assert.False(error.Failed, error.ToString());

    public static int[] CellsAt(this Partition partition, double time) =>
        Ask((Span<int> cells, out Listing listing) => partition.CellsAt(time, cells, out listing));

    public static int[] Cells(this Partition partition) => Ask<int>(partition.Cells);

    public static int[] Locate(this Partition partition, FrenetPoint point, double time) =>
        Ask((Span<int> cells, out Listing listing) => partition.Locate(point, time, cells, out listing));

    public static int[] Successors(this Partition partition, int cell, int sample) =>
        Ask((Span<int> cells, out Listing listing) => partition.Successors(cell, sample, cells, out listing));

    public static int[] Neighbours(this Partition partition, int cell) =>
        Ask((Span<int> cells, out Listing listing) => partition.Neighbours(cell, cells, out listing));

    public static FrenetPoint[] Polygon(this Partition partition, int cell, double time) =>
        Ask((Span<FrenetPoint> corners, out Listing listing) => partition.Polygon(cell, time, corners, out listing));

    public static TimeWindow[] ValiditySet(this Partition partition, int first, int second) =>
        Ask((Span<TimeWindow> windows, out Listing listing) => partition.ValiditySet(first, second, windows, out listing));

    public static bool Adjacent(this Partition partition, int first, int second, double time)
    {
        partition.Adjacent(first, second, time, out bool adjacent).Succeeds();
        return adjacent;
    }

    public static int Cell(this Partition partition, string letters, int trapeze = 0)
    {
        Side[] sides = [.. letters.Select(letter => (Side)Signature.Letters.IndexOf(letter, StringComparison.Ordinal))];
        partition.CellOf(trapeze, sides, out int cell).Succeeds();
        return cell;
    }

    public static string Letters(this Partition partition, int cell)
    {
        var sides = new Side[partition.Graph.Space.Obstacles];
        partition.SignatureOf(cell, out _, sides).Succeeds();
        return string.Concat(sides.Select(side => Signature.Letters[(int)side]));
    }

    private static T[] Ask<T>(Question<T> question)
    {
        for (int room = 256; ; room *= 16)
        {
            var buffer = new T[room];
            question(buffer, out var listing).Succeeds();
            if (listing.Outcome != ListingOutcome.BufferFull)
            {
                Assert.Equal(ListingOutcome.Complete, listing.Outcome);
                return buffer[..listing.Count];
            }
        }
    }
}
