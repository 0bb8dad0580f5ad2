namespace RtPlanner.Rig;

/// <summary>
/// The pictures of a drive's cycles. Where they would make the page too large it keeps every second one, or every fourth,
/// and so on, along with the last and those that are pinned.
/// </summary>
internal sealed class FrameStore
{
    /// <summary>Pictures may take this much for every 15 s, which leaves room for the map within 3 MB. Bytes, seconds.</summary>
    private const double BytesPerSpell = 2.3e6, Spell = 15;

    /// <summary>However long the drive; a browser opens this in a second or two. Bytes.</summary>
    private const double MostBytes = 24e6;

    private readonly List<(int Cycle, byte[] Json, bool Pinned)> _frames = [];
    private byte[] _last = [];
    private int _cycles, _stride = 1;
    private long _bytes;

    public void Add(byte[] json, bool pinned)
    {
        if (pinned || _cycles % _stride == 0)
        {
            _frames.Add((_cycles, json, pinned));
            _bytes += json.Length;
            ThinTo(MostBytes);
        }

        (_last, _cycles) = (json, _cycles + 1);
    }

    public IEnumerable<byte[]> ForDriveOf(double seconds)
    {
        ThinTo(BytesPerSpell * Math.Max(1, seconds / Spell));
        return _frames.Where(frame => frame.Cycle < _cycles - 1).Select(frame => frame.Json).Append(_last);
    }

    private void ThinTo(double bytes)
    {
        while (_bytes > bytes && _stride < _cycles)
        {
            _stride *= 2;
            _frames.RemoveAll(frame => !frame.Pinned && frame.Cycle % _stride != 0);
            _bytes = _frames.Sum(frame => (long)frame.Json.Length);
        }
    }
}
