namespace RtPlanner;

/// <summary>
/// Models a road of varying width as its widest bounds plus fixed convex outlines where it is narrower. Each bound is split at
/// the corners that point into the road. Between two such corners the ground beyond the bound is convex, and the bound's edges
/// are the sides of its outline.
/// </summary>
internal static class Narrowings
{
    /// <summary>The id of such an outline.</summary>
    public const int Id = -1;

    /// <summary>Neighbouring outlines overlap by this much, so that no slit is left between them. Metres.</summary>
    private const double Overlap = 1e-3;

    public static int MostOutlines(int stations) => 2 * (stations + 1);

    public static int MostSides(int stations) => 3 * MostOutlines(stations);

    /// <summary>
    /// Adds the outlines that lie between <paramref name="minS"/> and <paramref name="maxS"/>. Returns the work in units.
    /// </summary>
    public static int Add(ref Outlines outlines, in Trapezes road, double minS, double maxS)
    {
        int sides = outlines.SideCount;
        var pieces = road.All[road.IndexAt(minS - Overlap)..(road.IndexAt(maxS + Overlap) + 1)];
        AddAlong(ref outlines, new Bound(pieces, 1), road.Bounds.MaxY);
        AddAlong(ref outlines, new Bound(pieces, -1), -road.Bounds.MinY);
        return (outlines.SideCount - sides) * (3 + (pieces.Length / 8));
    }

    private static void AddAlong(ref Outlines outlines, in Bound bound, double outer)
    {
        for (int first = 0, last; first < bound.Count; first = last + 1)
        {
            bool narrow = bound.IsInside(first, outer);
            for (last = first; last + 1 < bound.Count && bound.Slope(last + 1) >= bound.Slope(last); last++)
            {
                narrow |= bound.IsInside(last + 1, outer);
            }

            if (narrow)
            {
                AddOutline(ref outlines, bound, first, last);
            }
        }
    }

    /// <summary>An end of the outline needs a side of its own only if its edge, extended, would cut into the road.</summary>
    private static void AddOutline(ref Outlines outlines, in Bound bound, int first, int last)
    {
        outlines.Add(Id, ulong.MaxValue);
        if (bound.Cuts(first, 0, first))
        {
            AddSide(ref outlines, new HalfPlane(-1, 0, bound.OverlapWith(first - 1) - bound.Pieces[first].Start.S));
        }

        for (int k = first; k <= last; k++)
        {
            if (k == first || bound.Slope(k) != bound.Slope(k - 1))
            {
                AddSide(ref outlines, bound.Edge(k));
            }
        }

        if (bound.Cuts(last, last + 1, bound.Count))
        {
            AddSide(ref outlines, new HalfPlane(1, 0, bound.Pieces[last].End.S + bound.OverlapWith(last + 1)));
        }
    }

    private static void AddSide(ref Outlines outlines, in HalfPlane plane) =>
        outlines.Offsets(outlines.AddSide(plane.NormalX, plane.NormalY)).Fill(plane.Offset);

    /// <summary>The left bound, or with a sign of −1 the right bound mirrored, so that the road is always below it.</summary>
    private readonly ref struct Bound(ReadOnlySpan<Trapeze> pieces, int sign)
    {
        public ReadOnlySpan<Trapeze> Pieces { get; } = pieces;

        public int Count => Pieces.Length;

        public HalfPlane Edge(int k) => sign > 0 ? Pieces[k].LeftEdge : Pieces[k].RightEdge;

        public double Slope(int k) => (Height(Pieces[k].End) - Height(Pieces[k].Start)) / (Pieces[k].End.S - Pieces[k].Start.S);

        public bool IsInside(int k, double outer) => Math.Min(Height(Pieces[k].Start), Height(Pieces[k].End)) < outer;

        public double OverlapWith(int k) => Math.Min(Overlap, (Pieces[k].End.S - Pieces[k].Start.S) / 2);

        /// <summary>
        /// Whether the line of edge k passes below the bound somewhere in the pieces from one index up to another.
        /// </summary>
        public bool Cuts(int k, int from, int until)
        {
            var edge = Edge(k);
            foreach (var (start, end) in Pieces[from..until])
            {
                if (Math.Min(
                    edge.Depth(start.S, sign * Height(start)), edge.Depth(end.S, sign * Height(end))) < -Seidel.Tolerance)
                {
                    return true;
                }
            }

            return false;
        }

        private double Height(in RoadStation station) => sign > 0 ? station.Left : -station.Right;
    }
}
