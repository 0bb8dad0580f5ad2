using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The safe distance of Responsibility-Sensitive Safety: over the first part of a plan, the point at which the ego could stop stays
/// short of the point at which the vehicle ahead would, if it had begun to brake as hard as it may one reaction time earlier. That
/// point only moves forwards while the lead brakes no harder. Where it jumps back, as after a cut-in, the jump is allowed for and
/// then made up gently.
/// </summary>
internal struct SafeDistance
{
    /// <summary>
    /// The safe distance holds over this first part of a plan, in seconds, and at no more than so many samples.
    /// </summary>
    private const double Window = 1.6;

    public const int MostSamples = 8;

    /// <summary>If both brake to rest, this share of the following distance is left between them.</summary>
    private const double RestShare = 0.9;

    /// <summary>That share while a follower is close behind.</summary>
    private const double PressedRestShare = 0.3;

    /// <summary>A slower lead cannot do much worse than its prediction. m/s.</summary>
    private const double LeastLeadSpeed = 1;

    /// <summary>After a cut-in, the ego brakes with at most this share of the comfortable limits.</summary>
    public const double GentleShare = 0.4;

    /// <summary>What is allowed for after a cut-in is made up at this share of the ego's speed.</summary>
    private const double MakeUpShare = 0.05;

    /// <summary>
    /// A comfortable plan may use this much of that distance, so that noise does not cost the comfort. Metres.
    /// </summary>
    public const double Slack = 0.5;

    private Limits _limits;

    // Where the lead would stop, and the allowance, as of the last cycle.
    private (double Station, double Allowance, VehicleState Ego) _last;
    private bool _hadLead;
    private double _leadSpeed, _makeUpRate;

    /// <summary>The samples from 1 to this one have a limit; 0 without a lead.</summary>
    public int Samples { get; private set; }

    /// <summary>
    /// The furthest station at which the ego may be able to stop from a sample; infinite if the lead is out of its way.
    /// </summary>
    public readonly double LimitAt(int sample) => _limits[sample];

    /// <summary>The time that the ego's braking takes to build up, as a delay, with the slack of the time grid. Seconds.</summary>
    public static double BuildUp(in PlannerConfig config) => (config.MaxBraking / (2 * config.MaxJerk)) + (config.Step / 4);

    /// <summary>Counting on no more than the lead's braking keeps the two apart on the way to rest too. m/s².</summary>
    public static double Braking(in PlannerConfig config) => Min(config.MaxBraking, config.LeadBraking);

    public static double StoppingDistance(double speed, in PlannerConfig config) =>
        speed * (BuildUp(config) + (speed / (2 * Braking(config))));

    /// <summary>For a cycle that has no boxes yet.</summary>
    public void Suspend() => Samples = 0;

    public void Update(in Frame frame, ref Budget budget)
    {
        var times = frame.Grid.Times;
        int samples = 1;
        while (samples < Min(MostSamples, frame.Grid.Steps) && times[samples + 1] <= Window)
        {
            samples++;
        }

        // With a follower close behind, the ego does not drop back, and may stop nearer to a lead that is moving.
        bool isPressed = HasCloseFollower(frame);
        _makeUpRate = isPressed ? 0 : MakeUpShare * frame.Ego.Speed;
        ((Span<double>)_limits).Fill(double.PositiveInfinity);
        for (int i = 0; i < frame.Users.Count; i++)
        {
            if (frame.Users.All[i] is { Leads: true, Type: not ObstacleType.Pedestrian })
            {
                AddLead(frame, i, samples, isPressed);
                budget.Spend(3 * samples);
            }
        }

        bool hasLead = double.IsFinite(_limits[0]);
        double allowance = hasLead ? Clamp(CarriedAllowance(frame), 0, Max(GentleNeed(frame, samples), 0)) : 0;
        (_last, _hadLead, Samples) = ((_limits[0], allowance, frame.Ego), hasLead, hasLead ? samples : 0);
        for (int p = 0; p <= Samples; p++)
        {
            _limits[p] += Max(allowance - (_makeUpRate * times[p]), 0);
        }
    }

    /// <summary>Whether the start of a trajectory keeps the distance, or brakes about as hard as it can.</summary>
    public readonly bool IsKeptBy(ReadOnlySpan<VehicleState> states, in Frame frame)
    {
        ref readonly var config = ref frame.Config;
        var (driven, hardest, least) = (0.0, (states[0].Speed, states[0].Acceleration), 0.0);
        for (int k = 1; Samples > 0 && k < states.Length && k * config.OutputStep <= frame.Grid.Times[Samples]; k++)
        {
            var next = StopProfile.Hardest(config).Next(hardest.Speed, hardest.Acceleration, config.OutputStep);
            (least, hardest) = (least + (config.OutputStep * (hardest.Speed + next.Speed) / 2), next);
            driven += config.OutputStep * (states[k - 1].Speed + states[k].Speed) / 2;
            double at = Line.IndexOf(frame.Grid.Times, k * config.OutputStep);
            int p = Min((int)at, Samples - 1);
            double given = double.IsFinite(_limits[p + 1]) ? Line.At(_limits[p], _limits[p + 1], at - p) : double.PositiveInfinity;
            double limit = Max(given, least + StoppingDistance(hardest.Speed, config));
            if (driven + StoppingDistance(states[k].Speed, config) > limit + Slack)
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasCloseFollower(in Frame frame)
    {
        foreach (ref readonly var user in frame.Users.All)
        {
            double closing = Max(user.Passage.StartSpeed - frame.Ego.Speed, 0);
            double close = (frame.Config.FollowingTime * user.Passage.StartSpeed / 2) + (closing * Window);
            if (user.Follows && -user.Passage.First.Front < close + (frame.Config.FollowingDistance / 2))
            {
                return true;
            }
        }

        return false;
    }

    private void AddLead(in Frame frame, int index, int samples, bool isPressed)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var user = ref frame.Users.All[index];
        var times = frame.Grid.Times;
        var boxes = frame.Users.BoxesOf(index, cautious: false);

        // What stands cannot brake any further. It counts only if the ego is going to wait behind it, for the gap at rest.
        bool isWaitedFor = true;
        for (int p = 0; p <= frame.Grid.Steps && user.Passage.StartSpeed < LeastLeadSpeed; p++)
        {
            isWaitedFor &= boxes[p].Covers(frame.WarmStart.PointAt(3 * p).R);
        }

        if (!isWaitedFor)
        {
            return;
        }

        double restGap =
            config.FollowingDistance * (isPressed && user.Passage.EndSpeed > LeastLeadSpeed ? PressedRestShare : RestShare);
        int last = Min(samples, user.LastSample);
        for (int p = 0; p <= last && (p == 0 || boxes[p].Covers(frame.WarmStart.PointAt(3 * p).R)); p++)
        {
            double then = Max(times[p] - config.ReactionTime, 0), at = Line.IndexOf(times, then);
            int q = Min((int)at, user.LastSample - 1);
            double slope = (boxes[q + 1].Rear - boxes[q].Rear) / frame.Grid.Duration(q);
            double speed = Max(then > 0 ? Min(user.Passage.StartSpeed, slope) : user.Passage.StartSpeed, 0);
            double stop = boxes[q].Rear + (slope * (then - times[q])) + (speed * speed / (2 * config.LeadBraking));

            // A reaction time that is longer than the time to this sample counts at the ego's speed.
            stop -= restGap + (frame.Ego.Speed * Max(config.ReactionTime - Window, 0));
            _leadSpeed = p == 0 && stop < _limits[0] ? speed : _leadSpeed;
            _limits[p] = Min(_limits[p], stop);
        }
    }

    /// <summary>
    /// The last cycle's allowance, less what should be made up by now, plus any jump back of the lead's stopping point.
    /// </summary>
    private readonly double CarriedAllowance(in Frame frame)
    {
        double elapsed = frame.Ego.Time - _last.Ego.Time;
        if (!_hadLead || elapsed < 0 || elapsed > Window)
        {
            return double.MaxValue;
        }

        double driven = Line.Length(frame.Ego.X - _last.Ego.X, frame.Ego.Y - _last.Ego.Y);
        return _last.Allowance - (_makeUpRate * elapsed) + Max(_last.Station - driven - _limits[0], 0);
    }

    /// <summary>The allowance with which gentle braking, down to the lead's speed, keeps every limit.</summary>
    private readonly double GentleNeed(in Frame frame, int samples)
    {
        ref readonly var config = ref frame.Config;
        var gentle = new StopProfile(GentleShare * config.ComfortBraking, GentleShare * config.ComfortJerk);
        var (station, speed, acceleration, need) = (0.0, frame.Ego.Speed, frame.Ego.Acceleration, double.MinValue);
        for (int p = 1; p <= samples; p++)
        {
            double duration = frame.Grid.Duration(p - 1);
            var next = gentle.Next(speed, acceleration, duration);
            next = next.Speed < Min(_leadSpeed, speed) ? (Min(_leadSpeed, speed), 0) : next;
            (station, (speed, acceleration)) = (station + (duration * (speed + next.Speed) / 2), next);
            need = Max(need, station + StoppingDistance(speed, config) - _limits[p] + (_makeUpRate * frame.Grid.Times[p]));
        }

        return need;
    }

    [InlineArray(MostSamples + 1)]
    private struct Limits
    {
        private double _first;
    }
}
