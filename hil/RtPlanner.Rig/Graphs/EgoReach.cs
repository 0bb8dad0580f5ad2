namespace RtPlanner.Rig;

/// <summary>
/// Bounds on where the ego can be, from its limits alone, for each short slice of time. They err on the wide side, so a
/// gate outside them is certainly out of reach.
/// </summary>
internal sealed class EgoReach
{
    private const int SlicesPerStep = 10;

    private readonly LpBounds[] _slices;
    private readonly double _duration;

    public EgoReach(in Scene scene)
    {
        var (ego, limits) = (scene.Ego, scene.Limits);
        (_slices, _duration) = (new LpBounds[scene.Traffic.Steps * SlicesPerStep], scene.Traffic.Step / SlicesPerStep);
        LpBounds Speeds(double time)
        {
            double most = Math.Min(ego.Speed + (limits.MaxAccel * time), Math.Max(ego.Speed, limits.MaxSpeed));
            double least = Math.Max(ego.Speed + (limits.MinAccel * time), Math.Min(ego.Speed, limits.MinSpeed));
            double sideways = Math.Max(limits.MaxSlope * Math.Max(most, 0), Math.Abs(ego.LateralSpeed));
            double change = limits.MaxLateralAccel * time;
            return new LpBounds(
                least, most, Math.Max(ego.LateralSpeed - change, -sideways), Math.Min(ego.LateralSpeed + change, sideways));
        }

        var before = new LpBounds(ego.S, ego.S, ego.R, ego.R);
        for (int i = 0; i < _slices.Length; i++)
        {
            var speeds = Hull(Speeds(i * _duration), Speeds((i + 1) * _duration));
            var after = new LpBounds(
                before.MinX + (speeds.MinX * _duration), before.MaxX + (speeds.MaxX * _duration),
                before.MinY + (speeds.MinY * _duration), before.MaxY + (speeds.MaxY * _duration));
            (_slices[i], before) = (Hull(before, after), after);
        }
    }

    /// <summary>The bounds for each whole interval.</summary>
    public IEnumerable<LpBounds> Intervals => _slices.Chunk(SlicesPerStep).Select(slices => slices.Aggregate(Hull));

    /// <summary>The start of the next slice.</summary>
    public double After(double time) => (SliceAt(time) + 1) * _duration;

    /// <summary>The first time within a window at which the gate between two cells is open and within reach.</summary>
    public double? FirstCrossing(Partition partition, int from, int to, TimeWindow window)
    {
        ref var graph = ref partition.Graph;
        for (int i = SliceAt(window.From); i < _slices.Length && i * _duration <= window.Until; i++)
        {
            var (step, slice) = Math.DivRem(i, SlicesPerStep);
            double end = (slice + 1.0) / SlicesPerStep;
            double start = Math.Clamp((window.From / graph.Space.Step) - step, (double)slice / SlicesPerStep, end);
            var stretch = new Stretch(step, start, end);
            if (graph.Adjacent(from, to, ref stretch, _slices[i]) && graph.Space.Time(step, stretch.From) is var time
                && time <= window.Until)
            {
                return time;
            }
        }

        return null;
    }

    private static LpBounds Hull(LpBounds a, LpBounds b) =>
        new(Math.Min(a.MinX, b.MinX), Math.Max(a.MaxX, b.MaxX), Math.Min(a.MinY, b.MinY), Math.Max(a.MaxY, b.MaxY));

    /// <summary>A time that rounding left just short of a slice counts as in it.</summary>
    private int SliceAt(double time) => (int)((time / _duration) + 1e-9);
}
