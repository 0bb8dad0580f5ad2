using System.Numerics;

namespace RtPlanner;

/// <summary>Tells a maneuver in the order of time: "behind 7, pass it on the left from 2.5 s, after 12 has gone by".</summary>
internal ref struct ManeuverWords(Maneuver maneuver, Span<byte> buffer)
{
    /// <summary>
    /// An obstacle that is slower than this along the road neither comes towards the ego nor overtakes it. m/s.
    /// </summary>
    private const double Walking = 0.5;

    private readonly Maneuver _maneuver = maneuver;
    private readonly ulong _changes = maneuver.AllChanges();
    private Text _text = new(buffer);

    /// <summary>The rectangle that "it" would mean.</summary>
    private int _last = -1;

    public int Write()
    {
        for (int o = 0; o < _maneuver.Rectangles; o++)
        {
            if (StartSide(o) is { } side && !Repeats(o, 0))
            {
                Clause(IsOncoming(o) && side == Side.Behind ? "short of " : Place(side), o);
            }
        }

        // An obstacle that goes by is mentioned with the next pass, which waited for it, or otherwise at the end.
        int steps = _maneuver.Times.Length - 1, told = 0;
        for (ulong rest = _changes; rest != 0; rest &= rest - 1)
        {
            int p = BitOperations.TrailingZeroCount(rest);
            for (int o = 0; o < _maneuver.Rectangles; o++)
            {
                if (_maneuver.Changes(o, p) && !GoesBy(o, p) && !Repeats(o, p) && WriteChange(o, p))
                {
                    WriteGoneBy(told + 1, p, "after ", " has gone by");
                    told = p;
                }
            }
        }

        WriteGoneBy(told + 1, steps - 1, "let ", " go by");
        if (_text.Length == 0)
        {
            _text.Append("no obstacle in the way");
        }

        return _text.Length;
    }

    private static string Place(Side side) => side switch
    {
        Side.Front => "ahead of ",
        Side.Left => "left of ",
        Side.Behind => "behind ",
        _ => "right of ",
    };

    private readonly bool IsOncoming(int o) => _maneuver.SpeedOf(o) < -Walking;

    /// <summary>Whether an obstacle has just met the ego, or overtaken it.</summary>
    private readonly bool GoesBy(int o, int p) =>
        _maneuver.Changes(o, p) && (IsOncoming(o)
            ? _maneuver.SideOf(o, p) == Side.Front
            : _maneuver.SideOf(o, p) == Side.Behind && _maneuver.SpeedOf(o) > Walking && FirstSide(o) != Side.Behind);

    private readonly Side FirstSide(int o) => _maneuver.SideOf(o, BitOperations.TrailingZeroCount(_maneuver.PresenceOf(o)));

    /// <summary>
    /// Null if the obstacle does not matter, or if it starts beside the ego or is oncoming, in which case a later change of side
    /// describes it.
    /// </summary>
    private readonly Side? StartSide(int o)
    {
        if (!_maneuver.Matters(o))
        {
            return null;
        }

        var side = FirstSide(o);
        return !_maneuver.ChangesEver(o) || (side is Side.Behind or Side.Front && !IsOncoming(o)) ? side : null;
    }

    /// <summary>Returns whether the change starts a pass.</summary>
    private bool WriteChange(int o, int p)
    {
        var side = _maneuver.SideOf(o, p);
        bool passes = _maneuver.SideOf(o, p - 1) == Side.Behind && side != Side.Front && !IsOncoming(o);
        _text.Append(_text.Length > 0 ? ", " : "");
        _text.Append(IsOncoming(o) && side != Side.Behind ? "keep " : "");
        Name(passes ? "pass " : Place(side), o);
        _text.Append(!passes ? " from " : side == Side.Left ? " on the left from " : " on the right from ");
        _text.Append(Math.Round((_maneuver.Times[p] - _maneuver.Times[0]) * 100) / 100);
        _text.Append(" s");
        return passes;
    }

    private void WriteGoneBy(int first, int last, string before, string after)
    {
        for (int p = first; p <= last; p++)
        {
            for (int o = 0; o < _maneuver.Rectangles && (_changes >> p & 1) != 0; o++)
            {
                if (GoesBy(o, p) && !Repeats(o, p))
                {
                    Clause(before, o);
                    _text.Append(after);
                }
            }
        }
    }

    /// <summary>The possible futures of one obstacle are neighbours with one id, and what they share is told once.</summary>
    private readonly bool Repeats(int o, int p)
    {
        bool same = false;
        for (int other = o - 1; other >= 0 && _maneuver.IdOf(other) == _maneuver.IdOf(o); other--)
        {
            same |= p == 0 ? StartSide(other) == StartSide(o)
                : _maneuver.Changes(other, p) && _maneuver.SideOf(other, p) == _maneuver.SideOf(o, p);
        }

        return same;
    }

    private void Clause(string words, int o)
    {
        _text.Append(_text.Length > 0 ? ", " : "");
        Name(words, o);
    }

    private void Name(string words, int o)
    {
        _text.Append(words);
        if (_last >= 0 && _maneuver.IdOf(o) == _maneuver.IdOf(_last))
        {
            _text.Append("it");
        }
        else
        {
            _text.Append(_maneuver.IdOf(o));
        }

        _last = o;
    }
}
