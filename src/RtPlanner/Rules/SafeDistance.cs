using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// The safe distance of Responsibility-Sensitive Safety: over the first part of a plan, the point at which the ego could stop stays
/// short of the point at which the vehicle ahead would, if it had begun to brake as hard as it may one reaction time earlier. That
/// point only moves forwards while the lead brakes no harder. Where it jumps back, as after a cut-in, the jump is allowed for and
/// then made up gently. A comfortable plan keeps the following time as well, wherever that asks for more.
/// </summary>
internal struct SafeDistance
{
    public const string Name = "the safe distance";

    /// <summary>The most constraints that a problem has.</summary>
    public const int Once = 2 * MostSamples;

    /// <summary>
    /// The safe distance holds over this first part of a plan, in seconds, and at no more than so many samples.
    /// </summary>
    private const double Window = 1.6;

    private const int MostSamples = 8;

    /// <summary>If both brake to rest, this share of the following distance is left between them.</summary>
    private const double RestShare = 0.9;

    /// <summary>That share while a follower is close behind.</summary>
    private const double PressedRestShare = 0.3;

    /// <summary>A slower lead cannot do much worse than its prediction. m/s.</summary>
    private const double LeastLeadSpeed = 1;

    /// <summary>An ego that closes in faster than this is not following yet, and may be about to overtake. m/s.</summary>
    private const double FollowingSpeed = 1.5;

    /// <summary>What is allowed for after a cut-in is made up at this share of the ego's speed.</summary>
    private const double MakeUpShare = 0.05;

    /// <summary>
    /// A comfortable plan may use this much of that distance, so that noise does not cost the comfort. Metres.
    /// </summary>
    private const double Slack = 0.5;

    /// <summary>A limit that is relaxed for the maximum-braking profile leaves this much room beyond it. Metres.</summary>
    private const double Leeway = 0.03;

    /// <summary>The check looks this far ahead, and half as far. Seconds.</summary>
    private const double CheckedTime = 1.2;

    // As of the last update: where the lead would stop, the ego, and what is allowed beyond the limits.
    private (double Station, VehicleState Ego) _last;
    private double _allowance, _makeUpRate;
    private bool _isPressed;

    public bool HasLead { get; private set; }

    public void Update(in Frame frame, ref Budget budget)
    {
        // With a follower close behind, the ego does not drop back, and may stop nearer to a lead that is moving.
        _isPressed = HasCloseFollower(frame);
        _makeUpRate = _isPressed ? 0 : MakeUpShare * frame.Ego.Speed;
        var limits = LimitsIn(frame, ref budget);
        var gentle = GentleStops(frame, limits.LeadSpeed, limits.Samples);
        double need = 0;
        for (int p = 1; p <= limits.Samples; p++)
        {
            need = Max(need, gentle[p] - limits.Safe[p] + (_makeUpRate * frame.Grid.Times[p]));
        }

        bool hasLead = double.IsFinite(limits.Safe[0]);
        _allowance = hasLead ? Clamp(CarriedAllowance(frame, limits.Safe[0]), 0, need) : 0;
        (_last, HasLead) = ((limits.Safe[0], frame.Ego), hasLead);
    }

    /// <summary>
    /// The stopping distance is convex in the speed, and two tangents near the expected speed stand in for it. A limit that even
    /// the hardest braking would break is relaxed to admit that.
    /// </summary>
    public readonly void Constrain(in RuleWriter writer, ref Budget budget)
    {
        ref readonly var frame = ref writer.Frame;
        ref readonly var config = ref frame.Config;
        var limits = LimitsIn(frame, ref budget);
        if (double.IsInfinity(limits.Safe[0]))
        {
            return;
        }

        var hardest = new MaxBrakingProfile(writer.Start.Along, config.MaxBraking, config.MaxJerk, frame.Grid);
        var gentle = GentleStops(frame, limits.LeadSpeed - _makeUpRate, limits.Samples);
        var comfortable = new MaxBrakingProfile(writer.Start.Along, config.ComfortBraking, config.ComfortJerk, frame.Grid);
        for (int p = 1; p <= limits.Samples; p++)
        {
            hardest.Advance(frame.Grid, p - 1);
            comfortable.Advance(frame.Grid, p - 1);
            double time = frame.Grid.Times[p], fastest = writer.Start.Along.Speed + (config.MaxAcceleration * time);
            double least = hardest.State.Position + StoppingDistance(hardest.State.Speed, config);
            double given = limits.Safe[p] + _allowance;
            if (writer.Level.IsComfortable)
            {
                // Neither the following time nor making up an allowance is worth the comfort.
                double wanted = Min(given - Min(_makeUpRate * time, _allowance) + Slack, Max(limits.Timed[p], gentle[p]));
                double possible = comfortable.State.Position + StoppingDistance(comfortable.State.Speed, config) + Slack;
                given = Min(Max(wanted, possible), given + Slack);
            }

            double limit = Max(given, least + Leeway);
            if ((fastest * time) + StoppingDistance(fastest, config) > limit)
            {
                double expected = Clamp(frame.WarmStart.Speed(p), hardest.State.Speed, Max(fastest, hardest.State.Speed));
                AddTangent(writer, p, expected, limit);
                AddTangent(writer, p, Line.At(expected, hardest.State.Speed, 0.7), limit);
            }
        }
    }

    /// <summary>
    /// The lead is what is in line with the ego at the start, and still is at the time that is looked at. One that stands counts
    /// only for an ego that has been keeping its distance and stays behind it.
    /// </summary>
    public readonly void Check(ref Evidence evidence, int obstacle, ObstacleType type, Mover lead, ref Findings findings)
    {
        ref readonly var config = ref evidence.Config;
        var start = evidence.Body.Steps[0].Box.Pose;
        var (local, velocity) = (start.ToLocal(lead.Centre), lead.VelocityIn(start));
        double speed = velocity.X, length = lead.Box.HalfLength + (config.Length / 2), gap = local.X - length;
        double reach = evidence.HardestStop + ((evidence.Body.States[0].Speed + config.MaxAcceleration) * 2 * CheckedTime);
        bool isSlow = speed < 2 * LeastLeadSpeed;
        if (type == ObstacleType.Pedestrian || gap < 0 || gap + (speed * speed / (2 * config.LeadBraking)) > reach
            || Math.Abs(local.Y) > local.X
            || speed < 2 * Math.Abs(velocity.Y) - Passage.CrawlSpeed || (isSlow && !HasLead))
        {
            return;
        }

        double origin = evidence.PlaceAt(0).Distance;
        double restGap = config.FollowingDistance * (_isPressed ? PressedRestShare : RestShare);
        for (int half = 0, cursor = 0; half <= 2; half++)
        {
            int state = evidence.Body.StepAt(half * CheckedTime / 2);
            double time = state * evidence.Body.Spacing;
            if (!evidence.Sees(obstacle, time, ref cursor, out lead))
            {
                return;
            }

            var place = evidence.PlaceOf(lead.Centre, origin + local.X + (speed * time), out var along);
            double band = lead.Box.HalfWidth + (config.Width / 4);
            if (Math.Abs(place.Offset - evidence.PlaceAt(state).Offset) > band
                || (half == 0 && isSlow && !StaysBehind(ref evidence, place, band)))
            {
                return;
            }

            var own = evidence.Body.States[state];
            double stop = evidence.Driven[state] + StoppingDistance(own.Speed, config);
            double then = Max(lead.VelocityIn(along).X, 0);
            double run = (then / (2 * config.LeadBraking)) - Min(config.ReactionTime, time);
            double limit = place.Distance - origin - length + (then * run) - restGap;
            if (half > 0 && stop > limit + _allowance + (1.5 * Slack) + (own.Speed * config.OutputStep / 4))
            {
                bool isHardest = stop < evidence.HardestStop + (2 * Slack) + (2 * own.Speed * BuildUp(config));
                findings.Add(RuleKinds.SafeDistance, Level.NoComfort, isHardest ? Excuse.TooLate : Excuse.None, obstacle);
            }
        }
    }

    private static bool StaysBehind(ref Evidence evidence, in PathPlace lead, double band) =>
        evidence.PlaceAt(evidence.Last) is var end && end.Distance < lead.Distance && Math.Abs(end.Offset - lead.Offset) < band;

    /// <summary>The time that the ego's braking takes to build up, as a delay, with the slack of the time grid. Seconds.</summary>
    private static double BuildUp(in PlannerConfig config) => (config.MaxBraking / (2 * config.MaxJerk)) + (config.Step / 4);

    /// <summary>Counting on no more than the lead's braking keeps the two apart on the way to rest too. m/s².</summary>
    private static double Braking(in PlannerConfig config) => Min(config.MaxBraking, config.LeadBraking);

    private static double StoppingDistance(double speed, in PlannerConfig config) =>
        speed * (BuildUp(config) + (speed / (2 * Braking(config))));

    private static void AddTangent(in RuleWriter writer, int sample, double speed, double limit)
    {
        double braking = Braking(writer.Frame.Config), slope = BuildUp(writer.Frame.Config) + (speed / braking);
        double bound = limit + (speed * speed / (2 * braking)), scale = 1 / Max(slope, 1);
        writer.Problem.Add(new Row(
            writer.Position(Axis.S, sample), scale, writer.Speed(sample), scale * slope, scale * bound,
            writer.Level.IsCautious ? 0 : Row.SoftnessOf(MotionCost.EscapeWeight), (int)LimitKinds.Speed));
    }

    private readonly StopPoints LimitsIn(in Frame frame, ref Budget budget)
    {
        var limits = new StopPoints { Samples = 1 };
        while (limits.Samples < Min(MostSamples, frame.Grid.Steps) && frame.Grid.Times[limits.Samples + 1] <= Window)
        {
            limits.Samples++;
        }

        ((Span<double>)limits.Safe).Fill(double.PositiveInfinity);
        limits.Timed = limits.Safe;
        for (int i = 0; i < frame.Users.Count; i++)
        {
            if (frame.Users.All[i] is { Leads: true, Type: not ObstacleType.Pedestrian })
            {
                AddLead(ref limits, frame, i, _isPressed);
                budget.Spend(2 * limits.Samples);
            }
        }

        return limits;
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

    private static void AddLead(ref StopPoints limits, in Frame frame, int index, bool isPressed)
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
        int last = Min(limits.Samples, user.LastSample);
        for (int p = 0; p <= last && (p == 0 || boxes[p].Covers(frame.WarmStart.PointAt(3 * p).R)); p++)
        {
            double then = Max(times[p] - config.ReactionTime, 0), at = Line.IndexOf(times, then);
            int q = Min((int)at, user.LastSample - 1);
            double slope = (boxes[q + 1].Rear - boxes[q].Rear) / frame.Grid.Duration(q);
            double speed = Max(then > 0 ? Min(user.Passage.StartSpeed, slope) : user.Passage.StartSpeed, 0);
            double stop = boxes[q].Rear + (slope * (then - times[q])) + (speed * speed / (2 * config.LeadBraking));

            // A reaction time that is longer than the time to this sample counts at the ego's speed.
            stop -= restGap + (frame.Ego.Speed * Max(config.ReactionTime - Window, 0));
            double timed = !isPressed && frame.Ego.Speed - speed < FollowingSpeed
                ? boxes[p].Rear + StoppingDistance(speed, config) - restGap - (config.FollowingTime * speed)
                : double.PositiveInfinity;
            limits.LeadSpeed = p == 0 && stop < limits.Safe[0] ? speed : limits.LeadSpeed;
            (limits.Safe[p], limits.Timed[p]) = (Min(limits.Safe[p], stop), Min(limits.Timed[p], timed));
        }
    }

    /// <summary>
    /// The last cycle's allowance, less what should be and has been made up by now, plus any jump back of the lead's stopping
    /// point.
    /// </summary>
    private readonly double CarriedAllowance(in Frame frame, double limit)
    {
        double elapsed = frame.Ego.Time - _last.Ego.Time;
        if (!HasLead || elapsed > Window)
        {
            return double.MaxValue;
        }

        double driven = Line.Length(frame.Ego.X - _last.Ego.X, frame.Ego.Y - _last.Ego.Y);
        double most = _allowance + Max(_last.Station - driven - limit, 0);
        return Clamp(StoppingDistance(frame.Ego.Speed, frame.Config) - limit - Slack, most - (_makeUpRate * elapsed), most);
    }

    /// <summary>By sample, where the ego could stop if it braked gently down to a speed.</summary>
    private static Stations GentleStops(in Frame frame, double least, int samples)
    {
        ref readonly var config = ref frame.Config;
        var gentle = new StopProfile(Buffers.GentleShare * config.ComfortBraking, Buffers.GentleShare * config.ComfortJerk);
        var (station, speed, acceleration, stops) = (0.0, frame.Ego.Speed, frame.Ego.Acceleration, default(Stations));
        for (int p = 1; p <= samples; p++)
        {
            double duration = frame.Grid.Duration(p - 1);
            var next = gentle.Next(speed, acceleration, duration);
            next = next.Speed < Min(least, speed) ? (Min(least, speed), 0) : next;
            (station, (speed, acceleration)) = (station + (duration * (speed + next.Speed) / 2), next);
            stops[p] = station + StoppingDistance(speed, config);
        }

        return stops;
    }

    /// <summary>
    /// By sample, the furthest station at which the ego may be able to stop: for the safe distance, and for the following time.
    /// Infinite where no lead is in its way.
    /// </summary>
    private struct StopPoints
    {
        public Stations Safe, Timed;
        public int Samples;
        public double LeadSpeed;
    }

    [InlineArray(MostSamples + 1)]
    private struct Stations
    {
        private double _first;
    }
}
