namespace RtPlanner.Rig;

/// <summary>
/// A point or direction in the plane. Angles go through <see cref="Trig"/>, so that a drive is the same on every machine.
/// </summary>
internal readonly record struct Vec(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public double Angle => Trig.Atan2(Y, X);

    /// <summary>A quarter turn anticlockwise.</summary>
    public Vec Left => new(-Y, X);

    /// <summary>Of length 1; along x if this has no length.</summary>
    public Vec Unit => Length is > 0 and double length ? this * (1 / length) : new Vec(1, 0);

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec operator *(Vec a, double factor) => new(a.X * factor, a.Y * factor);

    public static Vec Towards(double angle)
    {
        var (sin, cos) = Trig.SinCos(angle);
        return new Vec(cos, sin);
    }

    public static Vec Between(Vec a, Vec b, double share) => a + ((b - a) * share);

    public override string ToString() => $"({X}, {Y})";

    public double Dot(Vec other) => (X * other.X) + (Y * other.Y);

    public double Cross(Vec other) => (X * other.Y) - (Y * other.X);

    public double DistanceTo(Vec other) => (other - this).Length;

    /// <summary>The turn from this direction to the other, from −π to π.</summary>
    public double AngleTo(Vec other) => Trig.Atan2(Cross(other), Dot(other));

    /// <summary>Turned as x would have to be to point along the unit vector <paramref name="axis"/>.</summary>
    public Vec Turned(Vec axis) => (axis * X) + (axis.Left * Y);

    /// <summary>How far along the segment its nearest point lies, from 0 to 1.</summary>
    public double ShareAlong(Vec from, Vec to) =>
        (to - from).Dot(to - from) is > 0 and double square ? Math.Clamp((this - from).Dot(to - from) / square, 0, 1) : 0;

    public double DistanceTo(Vec from, Vec to) => DistanceTo(Between(from, to, ShareAlong(from, to)));
}
