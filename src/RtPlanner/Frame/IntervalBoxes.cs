using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// An obstacle's box about its mean, and grown for its uncertainty. Each is held as the four distances by which it reaches out,
/// −rear, front, −right and left, so that a union is one maximum.
/// </summary>
internal readonly record struct BoxPair(Vector256<float> Lanes)
{
    public static BoxPair Empty => new(Vector256.Create(float.MinValue));

    public bool IsEmpty => Lanes[1] == float.MinValue;

    /// <summary>The nodes at which the box about the mean begins and ends.</summary>
    public float Rear => -Lanes[0];

    public float Front => Lanes[1];

    public bool IsCertain => Lanes.GetLower() == Lanes.GetUpper();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BoxPair Of(in Box mean, double along, double across)
    {
        var lanes = Vector128.Narrow(Vector128.Create(-mean.Rear, mean.Front), Vector128.Create(-mean.Right, mean.Left));
        return new BoxPair(Vector256.Create(lanes, lanes + Vector128.Narrow(Vector128.Create(along), Vector128.Create(across))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box ToBox(bool uncertain)
    {
        var lanes = uncertain ? Lanes.GetUpper() : Lanes.GetLower();
        return new Box(-lanes[0], lanes[1], -lanes[2], lanes[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BoxPair Union(BoxPair other) => new(Vector256.MaxNative(Lanes, other.Lanes));
}

/// <summary>A pair of boxes that move and grow linearly over one interval.</summary>
internal readonly record struct SweptBox(BoxPair Start, BoxPair End);

/// <summary>
/// Any number of boxes of one obstacle within one interval, and the linear swept box that holds them all. Boxes at
/// nearly the same time share a slot, so the memory is fixed. Where they fall on two legs of a path that loops, those on
/// the leg nearer to the ego are kept: a swept box from one leg to the other would shut the road between them.
/// </summary>
internal struct IntervalBoxes
{
    private const int SlotCount = 7;

    /// <summary>Boxes nearer in time than this share of the interval do not tell a velocity.</summary>
    private const float LeastSpan = 0.15f;

    /// <summary>
    /// Boxes further apart than this, plus what anything moves in the interval, are on different legs. Metres, m/s.
    /// </summary>
    private const double LegGap = 10, TopSpeed = 45;

    private Slots _slots;
    private BoxPair _latest;
    private double _start, _inverse;
    private float _expected, _legGap;
    private int _filled;
    private bool _onRoad, _onLeft, _onRight;

    /// <summary>Whether it is on the road at some box, or must have crossed it between two.</summary>
    public readonly bool OnRoad => _onRoad || (_onLeft && _onRight);

    /// <summary>Starts an interval with no boxes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(scoped in Projection projection, int interval)
    {
        double duration = projection.Times[interval + 1] - projection.Times[interval];
        (_start, _inverse, _legGap) = (projection.Times[interval], 1 / duration, (float)(LegGap + (TopSpeed * duration)));
        (_expected, _filled, _onRoad, _onLeft, _onRight) = ((float)projection.ExpectedAt(interval, 0), 0, false, false, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool OnOtherLegs(BoxPair a, BoxPair b) => float.MaxNative(a.Rear - b.Front, b.Rear - a.Front) > _legGap;

    public readonly float Remoteness(BoxPair box) => float.MaxNative(box.Rear - _expected, _expected - box.Front);

    public void Add(double time, in BoxPair boxes, bool isOnRoad)
    {
        if (_filled != 0 && OnOtherLegs(_latest, boxes))
        {
            if (Remoteness(boxes) > Remoteness(_latest))
            {
                return;
            }

            (_filled, _onRoad, _onLeft, _onRight) = (0, false, false, false);
        }

        _latest = boxes;
        double share = Clamp((time - _start) * _inverse, 0, 1);
        int index = Index((share * (SlotCount - 1)) + 0.5, 0, SlotCount - 1);
        ref var slot = ref _slots[index];
        if ((_filled >> index & 1) == 0)
        {
            (slot.Boxes, slot.From, slot.Until) = (boxes, (float)share, (float)share);
        }
        else
        {
            (slot.Boxes, slot.From, slot.Until) =
                (slot.Boxes.Union(boxes), (float)Min(slot.From, share), (float)Max(slot.Until, share));
        }

        _filled |= 1 << index;
        _onRoad |= isOnRoad;
        _onLeft |= boxes.Lanes[2] < 0;
        _onRight |= boxes.Lanes[3] < 0;
    }

    /// <summary>Draws each edge through the first and the last box, and moves it out until it holds the others.</summary>
    public readonly void Enclose(out SweptBox swept)
    {
        ref readonly Slot first = ref _slots[int.TrailingZeroCount(_filled)], last = ref _slots[int.Log2(_filled)];
        Vector256<float> from = first.Boxes.Lanes, to = last.Boxes.Lanes;
        float span = last.Until - first.From;
        var change = span < LeastSpan ? default : (to - from) * (1 / span);
        var start = from - (change * first.From);
        for (int rest = _filled; rest != 0; rest &= rest - 1)
        {
            ref readonly var slot = ref _slots[int.TrailingZeroCount(rest)];
            start = Vector256.MaxNative(start, slot.Boxes.Lanes - Vector256.MinNative(change * slot.From, change * slot.Until));
        }

        // A box that grows fast turns inside out when its edges are drawn outwards in time; the nearest box then stands in.
        swept = new SweptBox(
            first.From > 0 ? Proper(start, from) : new BoxPair(start),
            last.Until < 1 ? Proper(start + change, to) : new BoxPair(start + change));
    }

    private static BoxPair Proper(Vector256<float> box, Vector256<float> sighted)
    {
        float least =
            float.MinNative(float.MinNative(box[0] + box[1], box[2] + box[3]), float.MinNative(box[4] + box[5], box[6] + box[7]));
        return new BoxPair(least < 0 ? Vector256.MaxNative(box, sighted) : box);
    }

    private struct Slot
    {
        public BoxPair Boxes;
        public float From, Until;
    }

    [InlineArray(SlotCount)]
    private struct Slots
    {
        private Slot _first;
    }
}
