using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The units of work at which half of the deadline had passed and at which it expired; 0 for what did not happen.
/// </summary>
internal readonly record struct ClockMarks(long HalfTimeAt, long StruckAt);

/// <summary>
/// The work that one call may do. Work is counted in deterministic units, weighted so that one is about 165 ARM64 instructions
/// whatever it pays for. The clock is a second limit, which is read every so many units. It affects the call at two moments only,
/// the <see cref="ClockMarks"/>, so a replay that is given those computes the same bits.
/// </summary>
internal unsafe struct Budget
{
    /// <summary>The clock is read this seldom because a reading costs a few units itself. Units.</summary>
    private const long ClockPeriod = 256;

    private readonly long _started;
    private readonly long _deadline;
    private readonly ClockMarks _replayed;
    private long _finishingWork, _nextReading;
    private (long From, double Part, long Least) _share;

    /// <param name="workLimit">Units, or 0 for no limit.</param>
    /// <param name="deadlineMicroseconds">From now, or 0 for none.</param>
    /// <param name="finishingWork">
    /// What the caller still has to do once the budget is exhausted; both limits leave room for it.
    /// </param>
    /// <param name="replayed">Without a deadline, the marks of an earlier call, which stand in for the clock.</param>
    public Budget(long workLimit, double deadlineMicroseconds, long finishingWork = 0, ClockMarks replayed = default)
    {
        (Ceiling, _replayed) = (workLimit > 0 ? workLimit : long.MaxValue / 2, replayed);
        KeepBack(finishingWork);
        _nextReading = replayed != default || deadlineMicroseconds > 0 ? ClockPeriod : long.MaxValue;
        if (deadlineMicroseconds > 0)
        {
            _started = Stopwatch.GetTimestamp();
            _deadline = (long)(deadlineMicroseconds * 1e-6 * Stopwatch.Frequency);
        }
    }

    public static Budget Unlimited => new(0, 0);

    public long Used { get; private set; }

    /// <summary>Null but in a benchmark.</summary>
    public StageMeter* Meter { get; set; }

    /// <summary>The unit at which work stops, for now.</summary>
    public long Limit { get; private set; }

    /// <summary>The work limit itself, which the finishing work must not pass either.</summary>
    public long Ceiling { get; }

    /// <summary>The unit at which half of the deadline had passed, or 0.</summary>
    public long HalfTimeAt { get; private set; }

    /// <summary>The unit at which the deadline expired, or 0.</summary>
    public long StruckAt { get; private set; }

    public readonly bool Exhausted
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Used >= Limit || StruckAt > 0;
    }

    /// <summary>
    /// The work that is left, including that for finishing. A deadline that expires before as much work as that has been done
    /// does so at half time, which leaves only as much again. Units.
    /// </summary>
    public readonly long Reserve =>
        (StruckAt > 0 ? Math.Min(StruckAt + Math.Min(StruckAt, _finishingWork), Ceiling) : Ceiling) - Used;

    /// <summary>
    /// The work that the deadline is expected to allow in all, by an earlier call; 0 if that is not known. Units.
    /// </summary>
    public long Forecast { get; set; }

    /// <summary>The work that is left before the limit, or before the deadline by that forecast. Units.</summary>
    public readonly long Expected => (Forecast > 0 ? Math.Min(Forecast, Limit) : Limit) - Used;

    /// <summary>The <see cref="Forecast"/> that this call gives for the next.</summary>
    public readonly long NextForecast => StruckAt > 0 ? StruckAt : HalfTimeAt > 0 ? Math.Max(2 * HalfTimeAt, Used) : 0;

    /// <summary>The work from here on belongs to a stage.</summary>
    public readonly void Enter(Stage stage)
    {
        if (Meter != null)
        {
            Meter->Enter(stage, Used);
        }
    }

    /// <summary>Sets the finishing work anew, once more is known of it.</summary>
    public void KeepBack(long finishingWork) => (_finishingWork, Limit) = (finishingWork, Ceiling - finishingWork);

    /// <summary>Limits the work from here on to a part of what is left, both of the work limit and of the time.</summary>
    /// <param name="part">From 0 to 1.</param>
    /// <param name="least">It gets this much if there is, whatever its part. Units.</param>
    public void BeginShare(double part, long least = 0)
    {
        _share = (Used, part, least);
        LimitToShare();
    }

    public void EndShare() => (_share, Limit) = (default, Ceiling - _finishingWork);

    /// <summary>Lowers the limit by so many units, until the result is disposed of.</summary>
    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public Aside SetAside(long units) => new(ref this, units);

    /// <summary>Counts work that is about to be done in one piece. If it does not fit, the budget ends instead.</summary>
    public bool Afford(long units) => !Exhausted && Spend(Math.Min(units, Limit - Used));

    /// <summary>Counts work. Returns whether there is any left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(long units)
    {
        Used += units;
        if (Used >= _nextReading)
        {
            ReadClock();
        }

        return !Exhausted;
    }

    /// <summary>From half time on, the deadline is expected to allow as much work again.</summary>
    private void LimitToShare()
    {
        long end = (HalfTimeAt > 0 && _share.Part < 1 ? Math.Min(2 * HalfTimeAt, Ceiling) : Ceiling) - _finishingWork;
        Limit = Math.Min(_share.From + Math.Max((long)(_share.Part * (end - _share.From)), _share.Least), Ceiling - _finishingWork);
    }

    /// <summary>
    /// The deadline expires when the time left would not cover the finishing work at the pace of this call so far.
    /// </summary>
    private void ReadClock()
    {
        bool isHalfTime = _replayed.HalfTimeAt > 0 && Used >= _replayed.HalfTimeAt;
        bool isLate = _replayed.StruckAt > 0 && Used >= _replayed.StruckAt;
        if (_replayed == default)
        {
            long elapsed = Stopwatch.GetTimestamp() - _started;
            double stretch = 1 + ((double)(_finishingWork + ClockPeriod) / Math.Max(Used, _finishingWork));
            (isHalfTime, isLate) = (2 * elapsed >= _deadline, elapsed * stretch >= _deadline);
        }

        if (isHalfTime && HalfTimeAt == 0)
        {
            HalfTimeAt = Used;
            if (_share.Part > 0)
            {
                LimitToShare();
            }
        }

        (StruckAt, _nextReading) = isLate ? (Used, long.MaxValue) : (0, Used + ClockPeriod);
    }

    /// <summary>Work that is left for what comes after a step.</summary>
    public readonly ref struct Aside
    {
        private readonly ref Budget _budget;
        private readonly long _limit;

        public Aside(ref Budget budget, long units)
        {
            _budget = ref budget;
            (_limit, budget.Limit) = (budget.Limit, budget.Limit - units);
        }

        public void Dispose() => _budget.Limit = Math.Max(_budget.Limit, _limit);
    }
}
