namespace RtPlanner;

/// <summary>
/// What was noted of a few of the caller's ids a moment ago. A note expires after its lifetime in seconds, and when there is no
/// room, the oldest gives way. A copy is a handle to the same notes.
/// </summary>
internal readonly struct RecentIds(ref Arena arena, int capacity, double lifetime)
{
    private readonly Block<int> _ids = arena.Take<int>(capacity);
    private readonly Block<(double Until, int Value)> _notes = arena.Take<(double, int)>(capacity);

    /// <summary>The value that was last noted for an id, or 0 if there is none or it has expired.</summary>
    public int Of(int id, double now) =>
        _ids.Span.IndexOf(~id) is >= 0 and var slot && now < _notes[slot].Until ? _notes[slot].Value : 0;

    public void Note(int id, double now, int value = 1)
    {
        // Ids are stored inverted, so that cleared memory holds none.
        int slot = _ids.Span.IndexOf(~id);
        if (slot < 0)
        {
            slot = 0;
            for (int i = 1; i < _ids.Length && _ids[slot] != 0 && _notes[slot].Until > now; i++)
            {
                slot = _ids[i] == 0 || _notes[i].Until < _notes[slot].Until ? i : slot;
            }
        }

        (_ids[slot], _notes[slot]) = (~id, (now + lifetime, value));
    }
}
