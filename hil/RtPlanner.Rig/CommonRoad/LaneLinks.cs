namespace RtPlanner.Rig;

/// <summary>
/// Joins lanelets into a network. Real maps state a link at one end only, leave links out, and link lanelets that do not
/// meet, so each link is held against the geometry.
/// </summary>
internal sealed class LaneLinks
{
    /// <summary>
    /// A stated successor starts within this of the end, and a stated neighbour runs within this of the middle. Metres.
    /// </summary>
    private const double StatedGap = 4, StatedSpacing = 10;

    /// <summary>A lanelet that starts this near to a dead end, within 45° of its direction, continues it. Metres.</summary>
    private const double UnstatedGap = 0.5, SameWayCosine = 0.7;

    private readonly HashSet<(Lanelet From, Lanelet To)> _onward = [], _beside = [];

    public void AddSuccessor(Lanelet from, Lanelet to)
    {
        if (from.Centre.Points[^1].DistanceTo(to.Centre.Points[0]) <= StatedGap)
        {
            _onward.Add((from, to));
        }
    }

    public void AddNeighbours(Lanelet a, Lanelet b)
    {
        var (shorter, longer) = a.Centre.Length < b.Centre.Length ? (a.Centre, b.Centre) : (b.Centre, a.Centre);
        var (along, offset) = longer.Project(shorter.At(shorter.Length / 2));
        if (a != b && Math.Abs(offset) <= StatedSpacing
            && longer.DirectionAt(along).Dot(shorter.DirectionAt(shorter.Length / 2)) > 0)
        {
            _beside.UnionWith([(a, b), (b, a)]);
        }
    }

    /// <summary>Fills the lanelets' lists, in order of id so that the order of the file does not decide a route.</summary>
    public void Apply(IReadOnlyList<Lanelet> lanelets)
    {
        const int MostUnstated = 4;
        var starts = new BoundsTree<Lanelet>(lanelets, lanelet => Bounds.Around(lanelet.Centre.Points[0]));
        foreach (var end in lanelets.Except(_onward.Select(link => link.From)).ToList())
        {
            var direction = end.Centre.DirectionAt(end.Centre.Length);
            var meeting = starts.Overlapping(Bounds.Around(end.Centre.Points[^1]).Grown(UnstatedGap), MostUnstated);
            _onward.UnionWith(meeting.Where(next => next != end && next.Centre.DirectionAt(0).Dot(direction) > SameWayCosine)
                .Select(next => (end, next)));
        }

        foreach (var (from, to) in _onward.OrderBy(link => (link.From.Id, link.To.Id)))
        {
            from.Successors.Add(to);
            to.Predecessors.Add(from);
        }

        foreach (var (from, to) in _beside.OrderBy(link => (link.From.Id, link.To.Id)))
        {
            from.Neighbours.Add(to);
        }
    }
}
