namespace RtPlanner.Rig;

/// <summary>One direction of a bad network. Times are microseconds on whichever clock the caller keeps.</summary>
internal sealed class FaultyChannel(FaultSettings faults, Random random)
{
    /// <summary>The most that a late datagram is held back: three cycles. Seconds.</summary>
    private const double MaxLateness = 0.3;

    /// <summary>The most datagrams that overtake a reordered one.</summary>
    private const int MaxOvertakers = 16;

    private readonly PriorityQueue<byte[], (long Due, long Place, long Number)> _underWay = new();
    private long _count;

    public void Send(IEnumerable<byte[]> datagrams, long now)
    {
        foreach (byte[] datagram in datagrams)
        {
            for (int arrivals = Happens(faults.Loss) ? 0 : Happens(faults.Duplicate) ? 2 : 1; arrivals > 0; arrivals--)
            {
                long due = now
                    + FaultSettings.Microseconds(faults.Delay + (Happens(faults.Late) ? MaxLateness * random.NextDouble() : 0));
                long place = ++_count + (Happens(faults.Reorder) ? random.Next(2, MaxOvertakers + 2) : 0);
                _underWay.Enqueue(Happens(faults.Corrupt) ? Damage(datagram) : datagram, (due, place, _count));
            }
        }
    }

    /// <summary>What has arrived by now, in the order of arrival.</summary>
    public List<byte[]> Receive(long now)
    {
        List<byte[]> arrived = [];
        while (_underWay.TryPeek(out _, out var when) && when.Due <= now)
        {
            arrived.Add(_underWay.Dequeue());
        }

        return arrived;
    }

    private bool Happens(double share) => share > 0 && random.NextDouble() < share;

    private byte[] Damage(byte[] datagram)
    {
        const double ShareCutShort = 0.25;
        var (at, bit) = (random.Next(datagram.Length), random.Next(8));
        return Happens(ShareCutShort)
            ? datagram[..at]
            : [.. datagram[..at], (byte)(datagram[at] ^ (1 << bit)), .. datagram[(at + 1)..]];
    }
}
