namespace RtPlanner.Rig;

/// <summary>The figures of every cycle, for the charts.</summary>
internal sealed class CycleSeries
{
    private readonly List<Entry> _cycles = [];

    public int Count => _cycles.Count;

    public double Duration => _cycles[^1].Ego.Time - _cycles[0].Ego.Time;

    /// <summary>The usual time from one cycle to the next. Seconds.</summary>
    public double Period =>
        Spread.Of(_cycles.Zip(_cycles.Skip(1), (before, after) => after.Ego.Time - before.Ego.Time)).Median
            is > 0 and double usual ? usual : Drive.CyclePeriod;

    public IEnumerable<Vec> Track => _cycles.Select(cycle => new Vec(cycle.Ego.X, cycle.Ego.Y));

    public IEnumerable<Level?> Levels => _cycles.Select(cycle => cycle.Result?.Level);

    public void Add(in VehicleState ego, double speedLimit, double? speedCap, Answer? answer) =>
        _cycles.Add(new Entry(ego, speedLimit, speedCap, answer?.Result, answer?.Microseconds));

    public void Write(PageJson json, Vec origin)
    {
        void Column(string key, int digits, Func<Entry, double?> value) =>
            json.List(key, _cycles, cycle => json.Number(null, value(cycle), digits));

        Column("time", 3, cycle => cycle.Ego.Time);
        Column("x", 2, cycle => cycle.Ego.X - origin.X);
        Column("y", 2, cycle => cycle.Ego.Y - origin.Y);
        Column("heading", 3, cycle => cycle.Ego.Heading);
        Column("speed", 2, cycle => cycle.Ego.Speed);
        Column("speedLimit", 2, cycle => cycle.SpeedLimit > 0 ? cycle.SpeedLimit : null);
        Column("speedCap", 1, cycle => cycle.SpeedCap);
        Column("acceleration", 2, cycle => cycle.Ego.Acceleration);
        Column("sideways", 2, cycle => cycle.Ego.Curvature * cycle.Ego.Speed * cycle.Ego.Speed);
        Column("level", 0, cycle => (int?)cycle.Result?.Level);
        Column("blocked", 0, cycle => (int?)cycle.Result?.Blocked);
        Column("carriedOver", 0, cycle => cycle.Result?.CarriedOver == true ? 1 : 0);
        Column("margin", 2, cycle => cycle.Result is { Outcome: not Outcome.Emergency } result ? result.Margin : null);
        Column("milliseconds", 3, cycle => cycle.Microseconds / 1000);
        Column("work", 1, cycle => cycle.Result?.Work / 1000.0);
    }

    private sealed record Entry(VehicleState Ego, double SpeedLimit, double? SpeedCap, PlanResult? Result, double? Microseconds);
}
