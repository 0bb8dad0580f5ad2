namespace RtPlanner;

/// <summary>
/// The points with NormalX·x + NormalY·y ≥ Offset. The normal points inwards. In the Frenet frame x is s and y is r.
/// </summary>
internal readonly record struct HalfPlane(double NormalX, double NormalY, double Offset)
{
    /// <summary>The other side of the same line.</summary>
    public HalfPlane Opposite => new(-NormalX, -NormalY, -Offset);

    /// <summary>How far inside a point is, in lengths of the normal; negative outside.</summary>
    public double Depth(double x, double y) => (NormalX * x) + (NormalY * y) - Offset;

    /// <summary>
    /// Moved outwards by <paramref name="distance"/>, or inwards if that is negative. The normal must have length 1.
    /// </summary>
    public HalfPlane Widened(double distance) => new(NormalX, NormalY, Offset - distance);
}
