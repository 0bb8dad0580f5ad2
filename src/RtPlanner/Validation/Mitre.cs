using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>Where a road's edge turns: at a vertex of the path, plus (X, Y) times the offset of the edge.</summary>
/// <param name="X">Of the way to an edge one metre to the left.</param>
/// <param name="Y">Of the same.</param>
/// <param name="Cos">Of the turn at the vertex.</param>
/// <param name="Slant">The tangent of half of that turn, positive to the left.</param>
internal readonly record struct Mitre(double X, double Y, double Cos, double Slant)
{
    /// <summary>Where the path nearly doubles back, 1 + cos is held at this, so that the mitre stays near the road.</summary>
    private const double LeastOpening = 0.2;

    /// <summary>The path's two ends are square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mitre At(in Polyline path, int vertex)
    {
        Pose before = path.PoseOf(Max(vertex - 1, 0)), after = path.PoseOf(Min(vertex, path.Count - 2));
        double cos = (before.Cos * after.Cos) + (before.Sin * after.Sin), scale = 1 / Max(1 + cos, LeastOpening);
        return new Mitre(
            -scale * (before.Sin + after.Sin), scale * (before.Cos + after.Cos), cos,
            scale * ((before.Cos * after.Sin) - (before.Sin * after.Cos)));
    }
}
