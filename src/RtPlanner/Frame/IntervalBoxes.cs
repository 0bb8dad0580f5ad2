using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// An obstacle's box at one moment, about its mean and grown for uncertainty. Both are empty when it is far away.
/// </summary>
internal readonly record struct FrenetBox(Box Mean, Box Grown, bool OnRoad);

/// <summary>
/// Any number of boxes of one obstacle within one interval, and the linear swept box that holds them all. Boxes at
/// nearly the same time share a slot, so the memory is fixed. Where they fall on two legs of a path that loops, those on
/// the leg nearer to the ego are kept: a swept box from one leg to the other would shut the road between them.
/// </summary>
internal struct IntervalBoxes(scoped in Projection projection, int interval)
{
    private const int SlotCount = 7;

    /// <summary>Boxes nearer in time than this share of the interval do not tell a velocity.</summary>
    private const double LeastSpan = 0.15;

    /// <summary>
    /// Boxes further apart than this, plus what anything moves in half an interval, are on different legs. Metres, m/s.
    /// </summary>
    private const double LegGap = 10, TopSpeed = 60;

    private readonly double _start = projection.Times[interval], _duration =
        projection.Times[interval + 1] - projection.Times[interval];
    private readonly double _expected = projection.ExpectedAt(projection.Times[interval]);
    private Box _latest;
    private Slots _slots;
    private int _filled;
    private bool _onRoad, _onLeft, _onRight;

    /// <summary>Whether it is on the road at some box, or must have crossed it between two.</summary>
    public readonly bool OnRoad => _onRoad || (_onLeft && _onRight);

    public readonly bool OnOtherLegs(in Box a, in Box b) =>
        Math.Max(a.Rear - b.Front, b.Rear - a.Front) > LegGap + (TopSpeed * _duration / 2);

    public readonly double Remoteness(in Box box) => Math.Max(box.Rear - _expected, _expected - box.Front);

    public void Add(double time, in FrenetBox projected)
    {
        if (projected.Mean.IsEmpty)
        {
            return;
        }

        if (_filled != 0 && OnOtherLegs(_latest, projected.Mean))
        {
            if (Remoteness(projected.Mean) > Remoteness(_latest))
            {
                return;
            }

            (_filled, _onRoad, _onLeft, _onRight) = (0, false, false, false);
        }

        _latest = projected.Mean;
        double share = Math.Clamp((time - _start) / _duration, 0, 1);
        int index = (int)((share * (SlotCount - 1)) + 0.5);
        ref var slot = ref _slots[index];
        slot = (_filled >> index & 1) == 0
            ? new Slot(share, share, projected.Mean, projected.Grown)
            : new Slot(Math.Min(slot.From, share), Math.Max(slot.Until, share),
                slot.Mean.Union(projected.Mean), slot.Grown.Union(projected.Grown));
        _filled |= 1 << index;
        _onRoad |= projected.OnRoad;
        _onLeft |= projected.Mean.Right > 0;
        _onRight |= projected.Mean.Left < 0;
    }

    /// <summary>Draws each edge through the first and the last box, and moves it out until it holds the others.</summary>
    public readonly SweptBox Enclose(bool uncertain)
    {
        ref readonly Slot first = ref _slots[int.TrailingZeroCount(_filled)], last = ref _slots[int.Log2(_filled)];
        Box from = first.Of(uncertain), to = last.Of(uncertain);
        double span = last.Until - first.From;
        var line = span < LeastSpan
            ? new SweptBox(from, from)
            : new SweptBox(from.Toward(to, -first.From / span), from.Toward(to, (1 - first.From) / span));
        var outwards = default(Box);
        for (int rest = _filled; rest != 0; rest &= rest - 1)
        {
            ref readonly var slot = ref _slots[int.TrailingZeroCount(rest)];
            outwards = outwards.Union(slot.Of(uncertain) - line.Start.Toward(line.End, slot.From))
                .Union(slot.Of(uncertain) - line.Start.Toward(line.End, slot.Until));
        }

        // A box that grows fast turns inside out when its edges are drawn backwards; the nearest box then stands in.
        return new SweptBox(Proper(line.Start + outwards, from), Proper(line.End + outwards, to));
    }

    private static Box Proper(in Box box, in Box sighted) => box.IsEmpty || box.Right > box.Left ? box.Union(sighted) : box;

    private readonly record struct Slot(double From, double Until, Box Mean, Box Grown)
    {
        public Box Of(bool uncertain) => uncertain ? Grown : Mean;
    }

    [InlineArray(SlotCount)]
    private struct Slots
    {
        private Slot _first;
    }
}
