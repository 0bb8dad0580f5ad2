namespace RtPlanner.Rig;

/// <summary>The heading and the speed of a state, as far as the state itself gives them.</summary>
internal readonly record struct Motion(Interval? Heading, Interval? Speed)
{
    /// <summary>
    /// A point-mass state has no orientation. Its <c>velocity</c> and <c>velocityY</c> are along the world's x and y, and it
    /// faces along their sum. With an orientation, <c>velocityY</c> is the vehicle's own sideways speed, and is not needed.
    /// </summary>
    public static Motion Of(XmlTag state)
    {
        Interval? speed = state.Find("velocity") is { } velocity ? ValueReader.Speed(velocity) : null;
        if (state.Find("orientation") is { } orientation)
        {
            return new Motion(ValueReader.Angle(orientation), speed);
        }

        return state.Find("velocityY") is { } velocityY
            ? OfPointMass(ValueReader.Speed(state["velocity"]), ValueReader.Speed(velocityY))
            : new Motion(null, speed);
    }

    /// <summary>
    /// Gives each state of a trajectory a heading. One without its own faces the way it has moved since the state before, or
    /// away from that at a negative speed. While it stands, it keeps the heading that it had, or that it will have first.
    /// </summary>
    public static Interval[] Headings(IReadOnlyList<(Vec Position, Motion Motion)> states)
    {
        Interval? Shown(int i)
        {
            int later = Math.Min(Math.Max(i, 1), states.Count - 1);
            var (motion, moved) = (states[i].Motion, states[later].Position - states[Math.Max(0, later - 1)].Position);
            if (motion.Heading is not null || moved == default || motion.Speed == default(Interval))
            {
                return motion.Heading;
            }

            double angle = (motion.Speed?.Middle < 0 ? moved * -1 : moved).Angle;
            return new Interval(angle, angle);
        }

        Interval?[] shown = [.. Enumerable.Range(0, states.Count).Select(Shown)];
        var last = Array.Find(shown, heading => heading is not null) ?? default;
        return Array.ConvertAll(shown, heading => last = heading ?? last);
    }

    /// <summary>Intervals make a rectangle of velocities. Its corners bound the heading, unless it reaches round zero.</summary>
    private static Motion OfPointMass(Interval x, Interval y)
    {
        var middle = new Vec(x.Middle, y.Middle);
        var speed = new Interval(middle.Length, middle.Length);
        if (x.Contains(0) && y.Contains(0))
        {
            bool stands = x.Width == 0 && y.Width == 0;
            return new Motion(stands ? null : new Interval(middle.Angle - Math.PI, middle.Angle + Math.PI), speed);
        }

        Vec[] corners = [new(x.Low, y.Low), new(x.Low, y.High), new(x.High, y.Low), new(x.High, y.High)];
        var heading = new Interval(middle.Angle + corners.Min(middle.AngleTo), middle.Angle + corners.Max(middle.AngleTo));
        return new Motion(heading, speed);
    }
}
