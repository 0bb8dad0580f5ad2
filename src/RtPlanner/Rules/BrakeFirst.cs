namespace RtPlanner;

/// <summary>
/// Brake first when it matters. A vehicle that has begun to cut in ahead may come in faster than predicted, so the ego stays
/// behind it if it can, and does not slip past. And a plan that needs more than comfortable braking brakes fully at once and
/// eases off later, so that slow brakes cost a reserve and not the clearance. The findings count for the
/// <see cref="SafeDistance"/>.
/// </summary>
internal static class BrakeFirst
{
    /// <summary>A vehicle cuts in if it comes over at this speed, from no further aside than this. m/s, metres.</summary>
    private const double CutInSpeed = 0.2, CutInRange = 3;

    /// <summary>
    /// It may come in twice as fast, but no more than this much sooner. The check asks for the second. Seconds.
    /// </summary>
    private const double MostLead = 1.5, CheckedLead = 1;

    /// <summary>Hard braking leaves the room for braking with this share of the limit, after this delay in seconds.</summary>
    private const double ReserveShare = 0.6, ReserveDelay = 0.2;

    /// <summary>An edge that is moved back to the hardest braking leaves this much room beyond it. Metres.</summary>
    private const double Leeway = 0.02;

    public static void Shape(in Frame frame, int obstacle, ref Budget budget)
    {
        ref var user = ref frame.Users.All[obstacle];
        var plain = frame.Users.BoxesOf(obstacle, cautious: false);
        var times = frame.Grid.Times;
        double offset = frame.Road.Ego.Offset, side = Math.Sign(plain[0].Middle - offset);
        double aside = side > 0 ? plain[0].Right - offset : offset - plain[0].Left;
        bool cutsIn = user.Passage is { IsHereNow: true, GoesOurWay: true, StartSpeed: > Passage.WalkingSpeed }
            && aside is > 0 and < CutInRange && side * (plain[0].Middle - plain[1].Middle) > CutInSpeed * times[1];
        if (!cutsIn || !CanStayBehind(frame.Ego, user.Passage.StartSpeed, plain[0].Rear + frame.Config.Clearance, frame.Config))
        {
            return;
        }

        var boxes = frame.Users.BoxesOf(obstacle, cautious: true);
        for (int p = 1; p <= user.LastSample; p++)
        {
            double at = Min(Line.IndexOf(times, times[p] + Min(times[p], MostLead)), user.LastSample);
            int q = Min((int)at, user.LastSample - 1);
            var later = plain[q].Toward(plain[q + 1], at - q);
            boxes[p] = boxes[p] with { Right = Min(boxes[p].Right, later.Right), Left = Max(boxes[p].Left, later.Left) };
        }

        user.HasCautiousBoxes = true;
        budget.Spend(times.Length);
    }

    /// <summary>Moves back the rear edge of what the ego closes in on, as far as the hardest braking admits.</summary>
    public static void Constrain(in RuleWriter writer, ref Budget budget)
    {
        ref readonly var frame = ref writer.Frame;
        if (writer.Level is not { IsComfortable: false, IsCautious: true, IsForGoal: false })
        {
            return;
        }

        var grid = writer.Problem.Model.Grid;
        Span<double> hardest = stackalloc double[(3 * ConfigCheck.MaxSteps) + 1];
        Trace(writer, hardest);
        budget.Spend(2 * frame.Grid.Steps);
        for (int o = 0; o < writer.Obstacles.Length; o++)
        {
            var passage = frame.Users.All[writer.Obstacles[o]].Passage;
            double closing = frame.Ego.Speed - Max(passage.StartSpeed, 0);
            if (!passage.IsHereNow || !(passage.Advances || passage.Stands) || closing <= 0 || passage.First.Rear <= 0
                || !passage.Last.Covers(frame.Road.Ego.Offset))
            {
                continue;
            }

            var edge = writer.Problem.Outlines.Offsets(Outlines.NumberOf(o, Side.Behind));
            bool canStay = true;
            for (int k = 0; k < grid.Points; k++)
            {
                canStay &= hardest[k] <= -edge[grid.Slot(k)];
            }

            double reserve = closing * (ReserveDelay + (closing / (2 * frame.Config.MaxBraking) * ((1 / ReserveShare) - 1)));
            for (int k = 0; k < grid.Points && canStay; k++)
            {
                ref double offset = ref edge[grid.Slot(k)];
                offset = Clamp(-hardest[k] - Leeway, offset, offset + reserve);
            }

            budget.Spend(grid.Points / 2);
        }
    }

    /// <summary>Finds a trajectory that gets by a vehicle which cuts in, just before that would be in its way.</summary>
    public static void Check(ref Evidence evidence, int obstacle, Mover other, ref Findings findings)
    {
        var (start, ego) = (evidence.Body.Steps[0].Box, evidence.Body.States[0]);
        double length = other.Box.HalfLength + start.HalfLength, ahead = start.Pose.ToLocal(other.Centre).X;
        double forwards = other.VelocityIn(start.Pose).X;
        if (ahead < length || forwards >= ego.Speed || forwards <= Passage.RunningSpeed || !evidence.IsNear(obstacle, 0))
        {
            return;
        }

        var own = evidence.PlaceAt(0);
        var place = evidence.PlaceOf(other.Centre, own.Distance + ahead, out var along);
        var velocity = other.VelocityIn(along);
        double side = Math.Sign(place.Offset - own.Offset), width = other.Box.HalfWidth + start.HalfWidth;
        double gap = place.Distance - own.Distance - length, aside = (side * (place.Offset - own.Offset)) - width;
        if (aside <= evidence.Config.Clearance + Overtaking.EdgeSlack || aside > CutInRange
            || -side * velocity.Y < 1.5 * CutInSpeed
            || velocity.X < Max(Math.Abs(velocity.Y) / 2, Passage.RunningSpeed)
            || !CanStayBehind(ego, velocity.X, gap - evidence.Config.Clearance, evidence.Config))
        {
            return;
        }

        // The first state at which the tail is by, if the other keeps its speed.
        var (state, cursor) = (1, 0);
        while (state <= evidence.Last
            && evidence.Driven[state] < gap + (2 * length) + (velocity.X * state * evidence.Body.Spacing))
        {
            state++;
        }

        double time = state * evidence.Body.Spacing;
        if (time + MostLead < evidence.Body.Duration && evidence.Sees(obstacle, time, ref cursor, out other)
            && evidence.Body.Steps[state].Box.Pose.ToLocal(other.Centre).X < 0
            && evidence.Sees(obstacle, time + Min(time * CheckedLead / MostLead, CheckedLead), ref cursor, out other))
        {
            var then = evidence.PlaceAt(state);
            double later = evidence.PlaceOf(other.Centre, then.Distance, out _).Offset;
            if (side * (place.Offset - later) > Blame.KeepsLane && side * (later - then.Offset) < width
                && side * (later - own.Offset) < width)
            {
                findings.Add(RuleKinds.SafeDistance, Level.NoComfort, Excuse.None, obstacle);
            }
        }
    }

    private static bool CanStayBehind(in VehicleState ego, double speed, double gap, in PlannerConfig config) =>
        gap > StopProfile.Hardest(config).Reach(ego.Speed - speed, ego.Acceleration);

    /// <summary>The control points of the hardest braking along the road.</summary>
    private static void Trace(in RuleWriter writer, Span<double> points)
    {
        var grid = writer.Frame.Grid;
        var profile =
            new MaxBrakingProfile(writer.Start.Along, writer.Frame.Config.MaxBraking, writer.Frame.Config.MaxJerk, grid);
        points[0] = profile.State.Position;
        for (int p = 0; p < grid.Steps; p++)
        {
            double third = grid.Duration(p) / 3;
            points[(3 * p) + 1] = profile.State.Position + (third * profile.State.Speed);
            profile.Advance(grid, p);
            points[(3 * p) + 2] = profile.State.Position - (third * profile.State.Speed);
            points[(3 * p) + 3] = profile.State.Position;
        }
    }
}
