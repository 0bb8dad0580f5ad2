using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>An obstacle's shape in the Frenet frame. It is the one definition of the half-plane beyond each edge.</summary>
internal readonly record struct Rectangle(double Cos, double Sin, double HalfLength, double HalfWidth)
{
    public static Rectangle Of(in SceneObstacle obstacle)
    {
        var (sin, cos) = Trig.SinCos(obstacle.Heading);
        return new Rectangle(cos, sin, obstacle.HalfLength, obstacle.HalfWidth);
    }

    /// <summary>
    /// The whole half-plane beyond an edge, with the edge's outward unit normal, when the centre is at the origin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HalfPlane Beyond(Side side) => side switch
    {
        Side.Front => new(Cos, Sin, HalfLength),
        Side.Left => new(-Sin, Cos, HalfWidth),
        Side.Behind => new(-Cos, -Sin, HalfLength),
        _ => new(Sin, -Cos, HalfWidth),
    };

    /// <summary>The same half-plane when the centre is at <paramref name="centre"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HalfPlane Beyond(Side side, FrenetPoint centre)
    {
        var edge = Beyond(side);
        return edge with { Offset = edge.Offset + ((edge.NormalX * centre.S) + (edge.NormalY * centre.R)) };
    }
}
