namespace RtPlanner.Tests.Promises;

/// <summary>A position and a heading in the world frame.</summary>
internal readonly record struct Pose(double X, double Y, double Heading)
{
    public Pose Moved(double ahead, double left)
    {
        var (sin, cos) = Math.SinCos(Heading);
        return new Pose(X + (ahead * cos) - (left * sin), Y + (ahead * sin) + (left * cos), Heading);
    }

    public double DistanceTo(Pose other) => double.Hypot(other.X - X, other.Y - Y);

    /// <summary>Straight towards another pose, turning the short way.</summary>
    public Pose Towards(Pose other, double share) => new(
        double.Lerp(X, other.X, share), double.Lerp(Y, other.Y, share),
        Heading + (share * Math.IEEERemainder(other.Heading - Heading, Math.Tau)));

    public static Pose Of(in VehicleState state) => new(state.X, state.Y, state.Heading);

    /// <summary>The rear axle at a share of the time between two states: on a circular arc, at a constant acceleration.</summary>
    public static Pose Between(in VehicleState from, in VehicleState to, double share)
    {
        double speeds = from.Speed + to.Speed;
        double driven = speeds > 0 ? share * (from.Speed + double.Lerp(from.Speed, to.Speed, share)) / speeds : share;
        double bulge = Of(from).DistanceTo(Of(to)) * (to.Heading - from.Heading) * driven * (1 - driven) / 2;
        return Of(from).Towards(Of(to), driven).Moved(0, -bulge);
    }
}

/// <summary>A rectangle around a pose.</summary>
internal readonly record struct OrientedBox(Pose Centre, double Length, double Width)
{
    /// <summary>At least the distance from the centre to a corner.</summary>
    public double Radius => (Length + Width) / 2;

    public static OrientedBox BodyOf(in PlannerConfig vehicle, Pose rearAxle) =>
        new(rearAxle.Moved((vehicle.Length / 2) - vehicle.RearOverhang, 0), vehicle.Length, vehicle.Width);

    /// <summary>Corners 0 to 3, anticlockwise from the front left.</summary>
    public Pose Corner(int index) => Centre.Moved(index is 0 or 3 ? Length / 2 : -Length / 2, index < 2 ? Width / 2 : -Width / 2);

    /// <summary>The distance between the boxes, or minus the depth of their overlap.</summary>
    public double GapTo(OrientedBox other)
    {
        var (mine, theirs) = (Against(other), other.Against(this));
        double separation = Math.Max(mine.Separation, theirs.Separation);
        return separation > 0 ? Math.Min(mine.NearestCorner, theirs.NearestCorner) : separation;
    }

    /// <summary>Whether <see cref="GapTo"/> is less than a gap, which is quick to deny for a box that is far away.</summary>
    public bool IsNearerThan(double gap, OrientedBox other) =>
        Centre.DistanceTo(other.Centre) < Radius + other.Radius + gap && GapTo(other) < gap;

    /// <summary>The other box in this one's frame: its separation along the better axis, and its nearest corner.</summary>
    private (double Separation, double NearestCorner) Against(OrientedBox other)
    {
        var (sin, cos) = Math.SinCos(Centre.Heading);
        var (turnSin, turnCos) = Math.SinCos(other.Centre.Heading - Centre.Heading);
        double dx = other.Centre.X - Centre.X, dy = other.Centre.Y - Centre.Y;
        double x = (dx * cos) + (dy * sin), y = (dy * cos) - (dx * sin), least = double.PositiveInfinity;
        for (int corner = 0; corner < 4; corner++)
        {
            double ahead = other.Length * ((corner / 2) - 0.5), left = other.Width * ((corner % 2) - 0.5);
            double outX = Math.Max(0, Math.Abs(x + (ahead * turnCos) - (left * turnSin)) - (Length / 2));
            double outY = Math.Max(0, Math.Abs(y + (ahead * turnSin) + (left * turnCos)) - (Width / 2));
            least = Math.Min(least, (outX * outX) + (outY * outY));
        }

        double alongX = Length + (other.Length * Math.Abs(turnCos)) + (other.Width * Math.Abs(turnSin));
        double alongY = Width + (other.Length * Math.Abs(turnSin)) + (other.Width * Math.Abs(turnCos));
        return (Math.Max(Math.Abs(x) - (alongX / 2), Math.Abs(y) - (alongY / 2)), Math.Sqrt(least));
    }
}
