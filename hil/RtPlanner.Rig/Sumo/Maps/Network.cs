namespace RtPlanner.Rig;

/// <summary>What an edge of a SUMO network is for.</summary>
internal enum EdgeKind
{
    Road,
    Internal,
    Crossing,
    WalkingArea,
}

/// <summary>One direction of a road, or a way through a junction. Lane 0 is at the kerb.</summary>
internal sealed class Edge(string id, EdgeKind kind, string from, string to)
{
    public string Id => id;

    public EdgeKind Kind => kind;

    /// <summary>The id of the junction at its start.</summary>
    public string From => from;

    /// <summary>The id of the junction at its end.</summary>
    public string To => to;

    public List<Lane> Lanes { get; } = [];

    public IEnumerable<Link> LinksTo(Edge next) => Lanes.SelectMany(lane => lane.Links).Where(link => link.To.Edge == next);
}

/// <summary>A lane, with SUMO's lists of the vehicle classes that may and may not use it.</summary>
internal sealed class Lane(Edge edge, Polyline centre, double width, double speed, string[] allowed, string[] barred)
{
    public Edge Edge => edge;

    public int Index { get; } = edge.Lanes.Count;

    public string Id => $"{edge.Id}_{Index}";

    public Polyline Centre => centre;

    /// <summary>As SUMO counts it, which need not be that of the centre line. Metres.</summary>
    public double Length { get; init; }

    public double Width => width;

    /// <summary>The limit or, in a junction, the speed at which traffic takes the turn. m/s.</summary>
    public double Speed => speed;

    public bool IsFootway => allowed is ["pedestrian"];

    /// <summary>The ways on from the end of a road's lane.</summary>
    public List<Link> Links { get; } = [];

    /// <summary>For a lane in a junction, the link that it is part of.</summary>
    public Link? Within { get; set; }

    /// <summary>For a crossing, the link by which people step onto it. It says whether they go first.</summary>
    public Link? Entrance { get; set; }

    public bool Allows(string vehicleClass) =>
        vehicleClass == "ignoring" || (allowed.Length > 0 ? Names(allowed, vehicleClass) : !Names(barred, vehicleClass));

    private static bool Names(string[] classes, string vehicleClass) => classes.Contains(vehicleClass) || classes.Contains("all");
}

/// <summary>A way through a junction, from the end of one lane to the start of another.</summary>
/// <param name="from">The lane before.</param>
/// <param name="to">The lane after.</param>
/// <param name="direction">SUMO's letter: s, l, r, L and R for partly left and right, or t for a U-turn.</param>
/// <param name="rule">SUMO's letter for it without a light, such as M for major, m for minor, or s for a stop sign.</param>
internal sealed class Link(Lane from, Lane to, char direction, char rule)
{
    public Lane From => from;

    public Lane To => to;

    public char Direction => direction;

    public bool IsUTurn => direction is 't' or 'T';

    /// <summary>With two lanes, traffic gives way at the end of the first. A network may be built with none.</summary>
    public List<Lane> Via { get; } = [];

    /// <summary>The id of its traffic light, and its place in that light's state.</summary>
    public (string Id, int Index)? Light { get; init; }

    /// <summary>The links whose traffic goes first.</summary>
    public List<Link> YieldsTo { get; } = [];

    /// <summary>Whether any other link or a crossing meets it.</summary>
    public bool HasFoes { get; set; }

    /// <summary>The letter that holds now: its light's, if that is known, or else its own.</summary>
    public char StateUnder(IReadOnlyDictionary<string, string> lights) =>
        Light is var (id, index) && lights.TryGetValue(id, out string? state) && index < state.Length ? state[index] : rule;

    public bool IsMajor => Light is null && rule == 'M';
}

/// <summary>The letters of <see cref="Link.StateUnder"/>.</summary>
internal static class LinkStates
{
    public static bool IsRed(char state) => state is 'r' or 'u';

    public static bool IsAmber(char state) => state is 'y' or 'Y';

    public static bool IsStopSign(char state) => state is 's' or 'w';

    /// <summary>Whether traffic passes without giving way to anybody.</summary>
    public static bool IsProtected(char state) => state is 'G' or 'M' or 'O';
}

/// <summary>A SUMO road network. It is not changed once it is read, so trips can share it.</summary>
/// <param name="Edges">By id.</param>
/// <param name="Lanes">By id.</param>
/// <param name="Junctions">The outlines of those that have one, by id.</param>
/// <param name="IsLeftHand">Whether traffic keeps to the left.</param>
internal sealed record Network(
    Dictionary<string, Edge> Edges, Dictionary<string, Lane> Lanes, Dictionary<string, Polygon> Junctions, bool IsLeftHand)
{
    private readonly BoundsTree<Lane> _lanes =
        new(Lanes.Values, lane => Bounds.Around(lane.Centre.Points).Grown(lane.Width / 2));

    private readonly ILookup<(string, string), Edge> _between =
        Edges.Values.Where(edge => edge.Kind == EdgeKind.Road).ToLookup(edge => (edge.From, edge.To));

    /// <summary>The side of the higher lanes and of oncoming traffic: 1 for left, −1 for right.</summary>
    public int Offside => IsLeftHand ? -1 : 1;

    /// <summary>The lanes whose bounds come within reach of a point.</summary>
    public List<Lane> LanesNear(Vec point, double reach) => _lanes.Overlapping(Bounds.Around(point).Grown(reach));

    public IEnumerable<Edge> Oncoming(Edge edge) => _between[(edge.To, edge.From)];
}
