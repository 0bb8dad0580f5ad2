using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The work that one call may do. Work is counted in deterministic units, weighted so that one takes about 10 ns on a
/// desktop core whatever it pays for. The clock is a second limit: it is read every so many units and strikes once,
/// and a replay that strikes at the same unit computes the same bits.
/// </summary>
internal struct Budget
{
    /// <summary>The clock is read this seldom because a reading costs a few units itself. Units.</summary>
    private const long ClockPeriod = 256;

    private readonly long _started;
    private readonly long _deadline;
    private readonly long _finishingWork;
    private readonly long _replayedStrike;
    private readonly long _fullLimit;
    private long _nextReading;

    /// <param name="workLimit">Units, or 0 for no limit.</param>
    /// <param name="deadlineMicroseconds">From now, or 0 for none.</param>
    /// <param name="finishingWork">
    /// What the caller still has to do once the budget is exhausted; both limits leave room for it.
    /// </param>
    /// <param name="replayedStrike">If positive, the clock is not read, and strikes at this unit instead.</param>
    public Budget(long workLimit, double deadlineMicroseconds, long finishingWork = 0, long replayedStrike = 0)
    {
        Limit = workLimit > 0 ? workLimit - finishingWork : long.MaxValue;
        (_finishingWork, _replayedStrike, _fullLimit) = (finishingWork, replayedStrike, Limit);
        _nextReading = replayedStrike > 0 || deadlineMicroseconds > 0 ? ClockPeriod : long.MaxValue;
        if (deadlineMicroseconds > 0)
        {
            _started = Stopwatch.GetTimestamp();
            _deadline = (long)(deadlineMicroseconds * 1e-6 * Stopwatch.Frequency);
        }
    }

    public static Budget Unlimited => new(0, 0);

    public long Used { get; private set; }

    /// <summary>The unit at which work stops. A stage may lower it for a while, to leave a share for the stages after it.</summary>
    public long Limit { get; set; }

    /// <summary>The unit at which the clock struck, or 0.</summary>
    public long StruckAt { get; private set; }

    public readonly bool Exhausted => Used >= Limit || StruckAt > 0;

    /// <summary>
    /// The work that is left, with that for finishing. A clock that strikes early does so at half time, which leaves only as
    /// much again. Units.
    /// </summary>
    public readonly long Reserve =>
        (StruckAt > 0 ? Math.Min(StruckAt + Math.Min(StruckAt, _finishingWork), Ceiling) : Ceiling) - Used;

    private readonly long Ceiling => Math.Min(_fullLimit, long.MaxValue / 2) + _finishingWork;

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

    /// <summary>Strikes when the time left would not cover the finishing work at the pace of this call so far.</summary>
    private void ReadClock()
    {
        double stretch = 1 + ((double)(_finishingWork + ClockPeriod) / Math.Max(Used, _finishingWork));
        bool late = _replayedStrike > 0 ? Used >= _replayedStrike : (Stopwatch.GetTimestamp() - _started) * stretch >= _deadline;
        (StruckAt, _nextReading) = late ? (Used, long.MaxValue) : (0, Used + ClockPeriod);
    }
}
