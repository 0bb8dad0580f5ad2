namespace RtPlanner.Rig;

/// <summary>
/// Puts messages together by the task's own rule: one at a time, and a newer one takes the place of an unfinished one.
/// </summary>
internal sealed class Assembler
{
    private Message _message = new(default, []);
    private bool[] _seen = [];
    private int _missing;

    /// <summary>How many datagrams met each <see cref="Fate"/>.</summary>
    public long[] Counts { get; } = new long[Enum.GetValues<Fate>().Length];

    /// <summary>Returns the message if this datagram has made it whole.</summary>
    public Message? Add(ReadOnlySpan<byte> datagram)
    {
        var fate = Datagram.Parse(datagram, out var header);
        fate = fate == Fate.Accepted ? Place(header, datagram.Slice(Datagram.HeaderSize, header.Length)) : fate;
        Counts[(int)fate]++;
        return fate == Fate.Accepted && _missing == 0 ? _message : null;
    }

    private Fate Place(in DatagramHeader header, ReadOnlySpan<byte> payload)
    {
        // The difference is signed, so that the counter may wrap.
        int lead = header.Session == _message.Header.Session ? unchecked((int)(header.Counter - _message.Header.Counter)) : 1;
        if (lead > 0)
        {
            (_message, _seen, _missing) =
                (new Message(header, new byte[header.MessageLength]), new bool[header.FragmentCount], header.FragmentCount);
        }

        var fate = lead < 0 ? Fate.Stale
            : header.MessageLength != _message.Bytes.Length ? Fate.Corrupt
            : _seen[header.Fragment] ? Fate.Repeated
            : Fate.Accepted;
        if (fate == Fate.Accepted)
        {
            payload.CopyTo(_message.Bytes.AsSpan(header.Offset));
            _seen[header.Fragment] = true;
            _missing--;
        }

        return fate;
    }
}
