namespace RtPlanner;

/// <summary>
/// An obstacle's footprint at one moment, as boxes. The first box comes from the frame of the nearest node and the curvature there.
/// The exact one is drawn only where that could be off by more than matters so far from the ego.
/// </summary>
internal struct Sighting
{
    /// <summary>
    /// A box may be off by this much, and by this share of its distance from where the ego is expected. Metres.
    /// </summary>
    private const double BoxTolerance = 0.02, BoxToleranceGrowth = 0.03;

    public BoxPair Boxes;

    /// <summary>Whether it comes within its uncertainty and its room of the stretch of road that the ego can reach.</summary>
    public bool IsOnRoad;

    /// <summary>The node that it lies beside, or −1 before the first look.</summary>
    public int Node;

    /// <summary>The greatest curvature of the path beside it. 1/m.</summary>
    public double Curvature;

    /// <summary>By how much its box may be off, for its distance from the ego. Metres.</summary>
    public double Tolerance;

    /// <summary>Whether <see cref="Boxes"/> depends on where the ego is expected, and so on the time.</summary>
    public bool IsFocused;

    private Box _mean;
    private double _along, _across;

    /// <param name="polygon">The footprint.</param>
    /// <param name="state">Its centre and uncertainty.</param>
    /// <param name="deviations">The uncertainty margin, in standard deviations.</param>
    /// <param name="focus">Where the ego is expected then.</param>
    /// <param name="isLasting">Whether it stands, so that the ego may come near it at another time.</param>
    /// <param name="projection">The road and the body.</param>
    /// <param name="budget">Pays for it.</param>
    public void Look(
        ReadOnlySpan<Corner> polygon, in PredictedState state, double deviations, in Box focus, bool isLasting,
        scoped in Projection projection, ref Budget budget)
    {
        ref readonly var road = ref projection.Road;
        var body = projection.Body;
        Node = projection.Beside(state.X, state.Y, Node, (focus.Rear + focus.Front) / 2, ref budget);
        var frame = road.Reference.Poses[Node];
        (_along, _across) = (0, 0);
        if (state.VarianceX + state.VarianceY > 0)
        {
            double lengthwise = (state.VarianceX * frame.Cos * frame.Cos) + (state.VarianceY * frame.Sin * frame.Sin)
                + (2 * state.CovarianceXY * frame.Cos * frame.Sin);
            _along = deviations * Math.Sqrt(Max(lengthwise, 0));
            _across = deviations * Math.Sqrt(Max(state.VarianceX + state.VarianceY - lengthwise, 0));
        }

        frame = frame with { X = frame.X - road.Bounds.Origin.X, Y = frame.Y - road.Bounds.Origin.Y };
        var local = Box.Empty;
        foreach (var corner in polygon)
        {
            var (x, y) = frame.ToLocal(corner.X, corner.Y);
            local = local.Union(new Box(x, x, y, y));
        }

        double error = Estimate(local, road, body), margin = _across + projection.Room;
        double apart = Max(Max(_mean.Rear - focus.Front, focus.Rear - _mean.Front) - _along, 0);
        Tolerance = BoxTolerance + (isLasting ? 0 : BoxToleranceGrowth * apart);
        budget.Spend(3 + (polygon.Length / 6));
        if (error <= Tolerance || !Overlaps(_mean, margin + (2 * error), road))
        {
            IsOnRoad = Overlaps(_mean, margin, road);
        }
        else
        {
            double slack = 1 + Min(2 * error, (_mean.Front - _mean.Rear) / 4);
            int first = road.Round(_mean.Rear - slack), last = road.Round(_mean.Front + slack);
            var exact = budget.Afford(InflatedObstacle.Work(polygon.Length, last - first + 4))
                ? InflatedObstacle.Of(polygon, first, last, road, body, margin)
                : Box.Empty;
            (IsOnRoad, _mean) = (!exact.IsEmpty, exact.IsEmpty ? _mean : exact);
        }

        IsOnRoad &= _mean.Rear - _along < projection.LastNode && _mean.Front >= 0;
    }

    /// <summary>
    /// Whether all that lies within a range of the frame of a node stays off the road, by an uncertainty and by its room.
    /// </summary>
    public bool IsOffRoad(int node, in Box local, double uncertainty, scoped in Projection projection)
    {
        Node = node;
        double error = Estimate(local, projection.Road, projection.Body);
        Node = -1;
        return !Overlaps(_mean.Grown(uncertainty, 0), uncertainty + projection.Room + error, projection.Road);
    }

    /// <summary>Sets the boxes of the last look for a moment at which the ego is expected in a place.</summary>
    public void Sharpen(
        ReadOnlySpan<Corner> polygon, double width, in Box focus, scoped in Projection projection, ref Budget budget)
    {
        // Further than its own size from the focus, all of a box is in view anyway.
        IsFocused = InflatedObstacle.IsLoose(_mean, width, projection.Body)
            && Max(_mean.Rear - focus.Front, focus.Rear - _mean.Front) <= _mean.Front - _mean.Rear;
        Boxes = BoxPair.Of(
            IsFocused ? InflatedObstacle.Focus(polygon, _mean, focus, projection.Road, projection.Body, ref budget) : _mean,
            _along, _across);
    }

    /// <summary>
    /// Whether a box comes within a margin of the room at its ends or its middle, or every few nodes if it is long.
    /// </summary>
    private static bool Overlaps(in Box box, double margin, in Road road)
    {
        const int stride = 3;
        var room = road.Bounds.Room;
        for (int i = road.Round(box.Rear - 0.5), last = road.Round(box.Front + 0.5); i < last + stride; i += stride)
        {
            var (right, left) = room[Min(i, last)];
            if (box.Right - margin < left && box.Left + margin > right)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Sets the box from the footprint's extent in the frame of its node, to second order in the curvature: the ends of the
    /// footprint and the nose of the body stick out of a curve, and nodes are closer together inside it. Returns how far it may
    /// be off. Metres.
    /// </summary>
    private double Estimate(in Box local, in Road road, Body body)
    {
        var curvatures = road.Reference.Curvatures;
        double rear = local.Rear - body.Front, front = local.Front + body.Rear, here = curvatures[Node];
        double before = curvatures[road.Round(Node + rear)], after = curvatures[road.Round(Node + front)];
        double leftwards = Max(Max(here, 0), Max(before, after)), rightwards = -Min(Min(here, 0), Min(before, after));
        double stretch = 1 / Max(1 - Max(here * local.Left, here * local.Right), 1 - RoadBounds.InnerShare);
        double nose = body.Front * body.Front / 2, ends = Max(local.Rear * local.Rear, local.Front * local.Front) / 2;
        _mean = new Box(
            Node + (stretch * rear), Node + (stretch * front),
            local.Right - body.HalfWidth - (stretch * ((leftwards * ends) + (rightwards * nose))),
            local.Left + body.HalfWidth + (stretch * ((leftwards * nose) + (rightwards * ends))));
        Curvature = stretch * (leftwards + rightwards);
        return Curvature * (nose + ends);
    }
}
