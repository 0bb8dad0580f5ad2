namespace RtPlanner;

/// <summary>
/// Decides which stop signs and amber lights are in force, and remembers that from cycle to cycle by their ids. The rest of the
/// cycle sees the caller's lines with the windows of the others closed.
/// </summary>
internal struct StopLineMemory(ref Arena arena, int maxRules)
{
    /// <summary>A stop sign is served by a stop within this of its line. Metres.</summary>
    private const double SignDistance = 2;

    /// <summary>The ego stops for amber if this share of the comfortable limits is enough.</summary>
    private const double AmberShare = 0.92;

    private readonly Block<StopLine> _lines = arena.Take<StopLine>(maxRules);

    // The stop signs that have been served, and the amber lights that the ego is stopping for: in the last cycle, and in this one.
    private Block<(int Id, StopLineKind Kind)> _before = arena.Take<(int, StopLineKind)>(maxRules);
    private Block<(int Id, StopLineKind Kind)> _now = arena.Take<(int, StopLineKind)>(maxRules);
    private int _count;

    /// <summary>
    /// The lines, in the caller's order. <paramref name="front"/> is the distance of the ego's front along the path.
    /// </summary>
    public ReadOnlySpan<StopLine> InForce(
        scoped ReadOnlySpan<StopLine> given, in VehicleState ego, double front, in PlannerConfig config)
    {
        (_before, _now) = (_now, _before);
        var before = _before.First(_count);
        _count = 0;
        for (int i = 0; i < given.Length; i++)
        {
            var line = _lines[i] = given[i];
            if (line.Kind is StopLineKind.Closed or StopLineKind.KeepClear)
            {
                continue;
            }

            bool wasMarked = false;
            foreach (var (id, kind) in before)
            {
                wasMarked |= id == line.Id && kind == line.Kind;
            }

            bool isMarked = line.Kind == StopLineKind.StopSign
                ? IsServed(line.Distance - front, wasMarked, ego, config)
                : wasMarked || CanStopComfortably(line.Distance - front, ego, config);
            if (isMarked)
            {
                _now[_count++] = (line.Id, line.Kind);
            }

            if (isMarked == (line.Kind == StopLineKind.StopSign))
            {
                _lines[i].From = _lines[i].Until = ego.Time - 1;
            }
        }

        return _lines.First(given.Length);
    }

    /// <summary>A sign that is far ahead again, as on a route that loops, has to be served again.</summary>
    private static bool IsServed(double ahead, bool wasServed, in VehicleState ego, in PlannerConfig config) =>
        wasServed ? ahead < 2 * config.Length : ego.Speed < Start.RestSpeed && ahead < Max(config.MostOvershoot, SignDistance);

    private static bool CanStopComfortably(double ahead, in VehicleState ego, in PlannerConfig config)
    {
        var profile = new StopProfile(AmberShare * config.ComfortBraking, AmberShare * config.ComfortJerk);
        return ego.Speed <= config.CreepSpeed || profile.Distance(ego, config.OutputStep, 4 * config.TrajectoryCapacity) <= ahead;
    }
}
