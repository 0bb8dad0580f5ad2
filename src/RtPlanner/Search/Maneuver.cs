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

    public Maneuver(
        ref readonly MotionModel model, ref readonly Outlines outlines, int rectangles, ReadOnlySpan<double> outputs,
        Span<ulong> signatures)
    {
        _model = ref model;
        _outlines = ref outlines;
        _outputs = outputs;
        _signatures = signatures;
        Rectangles = rectangles;
    }

    public int Rectangles { get; }

    public ReadOnlySpan<double> Times => _model.Times;

    /// <summary>Stores the sides that the gates have named.</summary>
    public static void Write(in Gates gates, Span<ulong> signatures, int rectangles, int steps)
    {
        int words = Signature.WordsFor(rectangles);
        signatures[..(words * steps)].Clear();
        for (int o = 0; o < rectangles; o++)
        {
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
    public bool Changes(int rectangle, int sample) =>
        ((PresenceOf(rectangle) >> (sample - 1)) & 3) == 3 && SideOf(rectangle, sample - 1) != SideOf(rectangle, sample);

    /// <summary>Whether the plan changes its side of a rectangle, or touches it or its buffer.</summary>
    public bool Matters(int rectangle)
    {
        var grid = _model.Grid;
        for (ulong rest = PresenceOf(rectangle); rest != 0; rest &= rest - 1)
        {
            int p = BitOperations.TrailingZeroCount(rest), number = Outlines.NumberOf(rectangle, SideOf(rectangle, p));
            ref readonly var side = ref _outlines.SideAt(number);
            double buffer = side.Softness > 0 ? side.Buffer + (side.Headway * _outputs[_model.Speed(Axis.S, p + 1)]) : 0;
            for (int inner = 0; inner <= grid.Degree; inner++)
            {
                int slot = grid.Slot(p, inner);
                double depth = _outlines.Plane(number, slot)
                    .Depth(_outputs[_model.Position(Axis.S, slot)], _outputs[_model.Position(Axis.R, slot)]);
                if (depth <= Touching + (inner == grid.Degree ? buffer : 0) || (inner == 0 && p > 0 && Changes(rectangle, p)))
                {
                    return true;
                }
            }
        }

        return false;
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
