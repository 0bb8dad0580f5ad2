using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>A position in the world frame. Metres.</summary>
/// <param name="X">East, or any fixed direction.</param>
/// <param name="Y">A quarter turn anticlockwise from x.</param>
public readonly record struct WorldPoint(double X, double Y);

/// <summary>A position and a unit direction: a frame whose x runs ahead and whose y runs to the left.</summary>
internal readonly record struct Pose(double X, double Y, double Cos, double Sin)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pose Facing(double x, double y, double heading)
    {
        var (sin, cos) = Trig.SinCos(heading);
        return new Pose(x, y, cos, sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WorldPoint ToWorld(double ahead, double left) => new(X + (ahead * Cos) - (left * Sin), Y + (ahead * Sin) + (left * Cos));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WorldPoint ToLocal(double x, double y) => new(((x - X) * Cos) + ((y - Y) * Sin), ((y - Y) * Cos) - ((x - X) * Sin));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WorldPoint ToLocal(WorldPoint point) => ToLocal(point.X, point.Y);

    /// <summary>The angle to another's direction, within ±π. A small one comes from the series of the arcsine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TurnTo(in Pose other)
    {
        double sin = (Cos * other.Sin) - (Sin * other.Cos), cos = (Cos * other.Cos) + (Sin * other.Sin), z = sin * sin;
        return cos > 0.995
            ? sin + (sin * z * ((1.0 / 6) + (z * ((3.0 / 40) + (z * ((5.0 / 112) + (z * (35.0 / 1152))))))))
            : Trig.Atan2(sin, cos);
    }
}

/// <summary>The ego's rectangle about the centre of its rear axle. Metres.</summary>
internal readonly record struct Body(double Front, double Rear, double HalfWidth)
{
    public double HalfLength => (Front + Rear) / 2;

    /// <summary>From the rear axle to the centre.</summary>
    public double Centre => (Front - Rear) / 2;

    public Body Grown(double by) => new(Front + by, Rear + by, HalfWidth + by);

    /// <summary>Cuts a segment in the body's frame down to the part that lies level with the body. False if none does.</summary>
    public bool Clip(ref WorldPoint a, ref WorldPoint b) => Clip(ref a, ref b, -Rear, Front);

    /// <summary>Cuts a segment down to a range of x. False if it lies outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Clip(ref WorldPoint a, ref WorldPoint b, double least, double most)
    {
        if (a.X > b.X)
        {
            (a, b) = (b, a);
        }

        if (a.X > most || b.X < least)
        {
            return false;
        }

        if (a.X < least || b.X > most)
        {
            double slope = (b.Y - a.Y) / (b.X - a.X);
            a = a.X < least ? new WorldPoint(least, a.Y + (slope * (least - a.X))) : a;
            b = b.X > most ? new WorldPoint(most, b.Y + (slope * (most - b.X))) : b;
        }

        return true;
    }
}
