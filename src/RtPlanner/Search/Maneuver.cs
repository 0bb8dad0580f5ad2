using System.Numerics;

namespace RtPlanner;

/// <summary>A plan's side of each rectangle, as one signature per interval, with the queries that describe the plan.</summary>
internal readonly ref struct Maneuver
{
    /// <summary>An obstacle affects the plan if it, or its buffer, is at most this far from it. Metres.</summary>
    private const double Touching = 1e-3;

    private readonly ref readonly MotionModel _model;
    private readonly ref readonly Outlines _outlines;
    private readonly ReadOnlySpan<double> _outputs;
    private readonly Span<ulong> _signatures;

    /// <summary>By rectangle, the samples at which its side changes.</summary>
    private readonly ReadOnlySpan<ulong> _changes;

    public Maneuver(
        ref readonly MotionModel model, ref readonly Outlines outlines, int rectangles, ReadOnlySpan<double> outputs,
        Span<ulong> signatures, ReadOnlySpan<ulong> changes)
    {
        _model = ref model;
        _outlines = ref outlines;
        _outputs = outputs;
        _signatures = signatures;
        _changes = changes;
        Rectangles = rectangles;
    }

    public int Rectangles { get; }

    public ReadOnlySpan<double> Times => _model.Times;

    /// <summary>Stores the sides that the gates have named.</summary>
    public static void Write(
        in Gates gates, ReadOnlySpan<Outline> rectangles, int steps, Span<ulong> signatures, Span<ulong> changes)
    {
        int words = Signature.WordsFor(rectangles.Length);
        signatures[..(words * steps)].Clear();
        for (int o = 0; o < rectangles.Length; o++)
        {
            changes[o] = rectangles[o].Present & (rectangles[o].Present << 1);
            for (var side = Side.Front; side <= Side.Right; side++)
            {
                changes[o] &= ~(gates.Named(Outlines.NumberOf(o, side)) & (gates.Named(Outlines.NumberOf(o, side)) << 1));
            }

            for (var side = Side.Left; side <= Side.Right; side++)
            {
                for (ulong rest = gates.Named(Outlines.NumberOf(o, side)); rest != 0; rest &= rest - 1)
                {
                    var signature = new Signature(signatures.Slice(BitOperations.TrailingZeroCount(rest) * words, words));
                    signature[o] = side;
                }
            }
        }
    }

    public Signature At(int interval) =>
        new(_signatures.Slice(interval * Signature.WordsFor(Rectangles), Signature.WordsFor(Rectangles)));

    /// <summary>It means nothing where the rectangle is absent.</summary>
    public Side SideOf(int rectangle, int interval) => At(interval)[rectangle];

    public int IdOf(int rectangle) => _outlines[rectangle].Id;

    public ulong PresenceOf(int rectangle) => _outlines[rectangle].Present;

    /// <summary>The mean speed of a rectangle's centre along its heading, while it is present. m/s.</summary>
    public double SpeedOf(int rectangle)
    {
        int first = BitOperations.TrailingZeroCount(PresenceOf(rectangle)), last = BitOperations.Log2(PresenceOf(rectangle)) + 1;
        Span<double> front = _outlines.Offsets(Outlines.NumberOf(rectangle, Side.Front));
        Span<double> rear = _outlines.Offsets(Outlines.NumberOf(rectangle, Side.Behind));
        return (front[last] - front[first] - (rear[last] - rear[first])) / (2 * (Times[last] - Times[first]));
    }

    /// <summary>Whether a rectangle is present on both sides of a sample, and the ego's side of it changes there.</summary>
    public bool Changes(int rectangle, int sample) => (_changes[rectangle] >> sample & 1) != 0;

    public bool ChangesEver(int rectangle) => _changes[rectangle] != 0;

    /// <summary>The samples at which any side changes, a bit for each.</summary>
    public ulong AllChanges()
    {
        ulong samples = 0;
        foreach (ulong changes in _changes[..Rectangles])
        {
            samples |= changes;
        }

        return samples;
    }

    /// <summary>Whether the plan changes its side of a rectangle, or touches it or its buffer.</summary>
    public bool Matters(int rectangle)
    {
        if (IdOf(rectangle) == Outlines.NoId)
        {
            return false;
        }

        var grid = _model.Grid;
        ReadOnlySpan<double> s = _outputs[.._model.Position(Axis.R, 0)], r = _outputs[s.Length..];
        ulong present = PresenceOf(rectangle);
        int number = 0;
        for (ulong rest = present; rest != 0 && !ChangesEver(rectangle); rest &= rest - 1)
        {
            int p = BitOperations.TrailingZeroCount(rest);
            number = (present << 1 >> p & 1) != 0 ? number : Outlines.NumberOf(rectangle, SideOf(rectangle, p));
            ref readonly var side = ref _outlines.SideAt(number);
            var offsets = _outlines.Offsets(number);
            double buffer = side.Softness > 0 ? side.Buffer + (side.Headway * s[grid.Points + p + 1]) : 0;
            for (int inner = (present << 1 >> p & 1) != 0 ? 1 : 0; inner <= grid.Degree; inner++)
            {
                int slot = grid.Slot(p, inner);
                if ((side.NormalS * s[slot]) + (side.NormalR * r[slot]) - offsets[slot]
                    <= Touching + (inner == grid.Degree ? Max(buffer, 0) : 0))
                {
                    return true;
                }
            }
        }

        return ChangesEver(rectangle);
    }

    /// <summary>
    /// Writes the stretches of the rectangles that matter, as many as fit, with <paramref name="clock"/> added to their times.
    /// </summary>
    public int Encounters(Span<Encounter> encounters, double clock = 0)
    {
        int count = 0;
        for (int o = 0; o < Rectangles; o++)
        {
            for (ulong rest = Matters(o) ? PresenceOf(o) : 0; rest != 0 && count < encounters.Length;)
            {
                int from = BitOperations.TrailingZeroCount(rest), until = from + 1;
                while (((rest >> until) & 1) != 0 && !Changes(o, until))
                {
                    until++;
                }

                var stretch = new Encounter(IdOf(o), SideOf(o, from), clock + Times[from], clock + Times[until]);
                if (!IsAmong(stretch, encounters[..count]))
                {
                    encounters[count++] = stretch;
                }

                rest &= ulong.MaxValue << until;
            }
        }

        return count;
    }

    /// <summary>Writes it in words, in ASCII, cut off where the buffer ends. Returns their length.</summary>
    public int Describe(Span<byte> buffer)
    {
        var words = new ManeuverWords(this, buffer);
        return words.Write();
    }

    /// <summary>The possible futures of one obstacle are neighbours with one id, and may share a stretch.</summary>
    private static bool IsAmong(in Encounter stretch, ReadOnlySpan<Encounter> earlier)
    {
        bool found = false;
        for (int i = earlier.Length - 1; i >= 0 && earlier[i].ObstacleId == stretch.ObstacleId; i--)
        {
            found |= (earlier[i].Side, earlier[i].From, earlier[i].Until) == (stretch.Side, stretch.From, stretch.Until);
        }

        return found;
    }
}
