namespace RtPlanner;

/// <summary>Finds where a trajectory puts the body in a place that another road user gets to only a moment later.</summary>
internal static class Encroachment
{
    /// <summary>
    /// The other is looked at this often while it is near the trajectory, and while the body is near its way. Seconds.
    /// </summary>
    private const double Spacing = 0.2, FineSpacing = 0.05;

    /// <summary>It may gain this much speed before the next look at it. m/s.</summary>
    private const double SpeedGain = 5;

    /// <summary>
    /// Its way is taken to be this much wider and longer in telling whether the ego can stay out of it. Metres.
    /// </summary>
    private const double Aside = 0.7, Along = 1.5;

    /// <summary>
    /// The first time at which the body is less than <paramref name="lead"/> seconds ahead of an obstacle, and the obstacle's
    /// velocity then in the body's frame. The time is infinite if there is none, or if the obstacle's way lies within
    /// <paramref name="stop"/> metres of the start, so that braking cannot keep the ego out of it.
    /// </summary>
    public static (double Time, WorldPoint Velocity) Find(ref Evidence evidence, int obstacle, double lead, double stop)
    {
        var (body, facts) = (evidence.Body.Bounds, evidence.Facts[obstacle]);
        double radii = evidence.Body.Radius + facts.Radius + Aside;
        (double Time, WorldPoint Velocity) found = (double.PositiveInfinity, default), none = found;
        var (cursor, near) = (0, 0);
        for (double time = 0; time <= evidence.Body.Duration && body.GapTo(facts.Bounds) < radii; time += Spacing)
        {
            if (!evidence.Sees(obstacle, time, ref cursor, out var other))
            {
                continue;
            }

            double apart = body.GapTo(WorldBounds.Empty.With(other.Centre.X, other.Centre.Y)) - radii;
            if (apart < 0)
            {
                near = evidence.NearestState(other.Centre, near);
                var local = evidence.Body.Steps[near].Box.Pose.ToLocal(other.Centre);
                apart = Line.Length(local.X, local.Y) - radii;
            }

            double margin = evidence.Deviations * other.Deviation, run = other.Speed * Spacing / 2;
            if (apart > margin + run)
            {
                time += Max(((apart - margin) / (other.Speed + SpeedGain)) - Spacing, 0);
                continue;
            }

            // The body is set down at the nearest place that it gets to before it could have stopped, and then in time.
            evidence.Pay(3);
            int stopped = Min(near, (int)Line.IndexOf(evidence.Driven, stop + Along + margin) + 1);
            if (Overlap(evidence.Body.Steps[stopped].Box, other.Box, run + Aside + margin, Aside + margin))
            {
                return none;
            }

            if (double.IsInfinity(found.Time) && Overlap(PlacedAt(evidence, near, time, lead).Box, other.Box, 2 * run, run))
            {
                found = Refine(ref evidence, obstacle, near, time, lead, cursor);
            }
        }

        return found;
    }

    /// <summary>The body as near to a state as it is within the lead before a time, and when that is.</summary>
    private static (OrientedBox Box, double Time) PlacedAt(in Evidence evidence, int near, double time, double lead)
    {
        double then = Max(Clamp(near * evidence.Body.Spacing, time - lead, time), 0);
        return (evidence.Body.At(then), then);
    }

    private static (double Time, WorldPoint Velocity) Refine(
        ref Evidence evidence, int obstacle, int near, double from, double lead, int cursor)
    {
        for (double time = from; time < Min(from + Spacing, evidence.Body.Duration); time += FineSpacing)
        {
            var (own, then) = PlacedAt(evidence, near, time, lead);
            if (evidence.Pay(2) && evidence.Sees(obstacle, time, ref cursor, out var other) && Overlap(own, other.Box, 0, 0))
            {
                return (then, other.VelocityIn(own.Pose));
            }
        }

        return (double.PositiveInfinity, default);
    }

    private static bool Overlap(in OrientedBox own, in OrientedBox other, double longer, double wider)
    {
        var grown = new OrientedBox(other.Pose, other.HalfLength + longer, other.HalfWidth + wider);
        return OrientedBox.Separation(own, own, grown, grown) <= 0;
    }
}
