namespace RtPlanner.Rig;

/// <summary>
/// The part of the ego's route that SUMO is told. SUMO puts a moved vehicle on the nearest lane of its whole route, so it confuses
/// two passes through one junction, and an assertion then ends it. A route that has such passes is given to it piece by piece.
/// </summary>
internal sealed class RouteWindow(IReadOnlyList<Edge> route)
{
    private List<Edge> _window = [];

    /// <summary>The place in the route of the window's first edge.</summary>
    public int First { get; private set; }

    private bool HasLoop { get; } = route.DistinctBy(edge => edge.To).Count() < route.Count;

    /// <summary>The new window, if one is due now that SUMO has the ego on this edge.</summary>
    public List<Edge>? MoveOn(Edge edge)
    {
        int ahead = _window.Count == 0 ? 0 : _window.IndexOf(edge);
        if (!HasLoop || (_window.Count > 0 && ahead <= 0))
        {
            return null;
        }

        First += ahead;
        var (edges, junctions) = (new HashSet<Edge> { route[First] }, new HashSet<string>());
        return _window = [route[First], .. route.Skip(First + 1).TakeWhile(next => edges.Add(next) && junctions.Add(next.From))];
    }
}
