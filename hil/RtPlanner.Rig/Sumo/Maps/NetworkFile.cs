namespace RtPlanner.Rig;

/// <summary>Reads a SUMO network, plain or gzipped. As SUMO requires, edges come before the connections between them.</summary>
internal sealed class NetworkFile
{
    /// <summary>SUMO's width of a lane that states none. Metres.</summary>
    private const double UsualWidth = 3.2;

    private readonly Dictionary<string, Edge> _edges = [];
    private readonly Dictionary<string, Lane> _lanes = [];
    private readonly Dictionary<string, Polygon> _outlines = [];
    private readonly Dictionary<Lane, Lane> _nextVia = [];
    private readonly List<(string[] Incoming, List<(string Response, string Foes)> Requests)> _junctions = [];

    public static Network Read(string path)
    {
        using var file = new XmlFile(path);
        var (root, reader) = (file.ReadRoot(), new NetworkFile());
        if (!root.Is("net"))
        {
            throw root.Problem("is the root, but that of a SUMO network is net");
        }

        foreach (var tag in file.ReadChildren())
        {
            Action<XmlTag>? read = tag.Name switch
            {
                "edge" => reader.ReadEdge,
                "junction" => reader.ReadJunction,
                "connection" => reader.ReadConnection,
                _ => null,
            };
            read?.Invoke(tag);
        }

        reader.JoinVias();
        reader._junctions.ForEach(junction => reader.RankLinks(junction.Incoming, junction.Requests));
        return new Network(reader._edges, reader._lanes, reader._outlines, root.Find("lefthand")?.Text() is "true" or "1");
    }

    private static string[] Words(XmlTag? tag) => tag?.Content.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static char Letter(XmlTag? tag, char usual) => tag?.Text() is [var letter] ? letter : usual;

    private static Vec[] Shape(XmlTag? tag)
    {
        double Coordinate(string text) =>
            Numeral.Check(text, -FileLimits.Extent, FileLimits.Extent, whole: false, out double value) is { } cause
                ? throw tag!.Problem(cause) : value;
        return Array.ConvertAll(Words(tag), point => point.Split(',') is [var x, var y, ..] ? new Vec(Coordinate(x), Coordinate(y))
            : throw tag!.Problem($"has the point {Numeral.Quote(point)}, but each must be x,y"));
    }

    private void ReadEdge(XmlTag tag)
    {
        var kind = tag.Find("function")?.Text() switch
        {
            "internal" => EdgeKind.Internal,
            "crossing" => EdgeKind.Crossing,
            "walkingarea" => EdgeKind.WalkingArea,
            _ => EdgeKind.Road,
        };
        var edge = new Edge(tag["id"].Content, kind, tag.Find("from")?.Content ?? "", tag.Find("to")?.Content ?? "");
        _edges[edge.Id] = edge;
        foreach (var lane in tag.All("lane"))
        {
            var shape = Shape(lane["shape"]) is { Length: > 0 } points ? points : throw lane["shape"].Problem("has no points");
            edge.Lanes.Add(_lanes[lane["id"].Content] = new Lane(
                edge, new Polyline(shape), lane.Find("width")?.Number() is > 0 and double width ? width : UsualWidth,
                lane["speed"].Number(0), Words(lane.Find("allow")), Words(lane.Find("disallow")))
            {
                Length = lane.Find("length")?.Number(0) ?? new Polyline(shape).Length,
            });
        }
    }

    private void ReadJunction(XmlTag tag)
    {
        if (Shape(tag.Find("shape")) is { Length: > 2 } outline)
        {
            _outlines[tag["id"].Content] = new Polygon(outline);
        }

        _junctions.Add((Words(tag.Find("incLanes")), [.. tag.All("request").OrderBy(request => request["index"].Integer())
            .Select(request => (request["response"].Text(), request["foes"].Text()))]));
    }

    private void ReadConnection(XmlTag tag)
    {
        Lane End(string end) => _edges.TryGetValue(tag[end].Content, out var edge)
            ? edge.Lanes[tag[end + "Lane"].Integer(0, edge.Lanes.Count - 1)]
            : throw tag[end].Problem($"is {Numeral.Quote(tag[end].Content)}, but there is no such edge");
        var (from, to, via) = (End("from"), End("to"), _lanes.GetValueOrDefault(tag.Find("via")?.Content ?? ""));
        int index = tag.Find("linkIndex")?.Integer(-1) ?? -1;
        var link = new Link(from, to, Letter(tag.Find("dir"), 's'), Letter(tag.Find("state"), 'M'))
        {
            Light = index >= 0 && tag.Find("tl") is { } light ? (light.Content, index) : null,
        };
        if (to.Edge.Kind == EdgeKind.Crossing)
        {
            to.Entrance = link;
        }
        else if (from.Edge.Kind == EdgeKind.Internal && via is not null)
        {
            _nextVia[from] = via;
        }
        else if (from.Edge.Kind == EdgeKind.Road && to.Edge.Kind == EdgeKind.Road)
        {
            from.Links.Add(link);
            link.Via.AddRange(via is null ? [] : [via]);
        }
    }

    private void JoinVias()
    {
        foreach (var link in _lanes.Values.SelectMany(lane => lane.Links).Where(link => link.Via.Count > 0))
        {
            while (_nextVia.Remove(link.Via[^1], out var next))
            {
                link.Via.Add(next);
            }

            link.Via.ForEach(lane => lane.Within = link);
        }
    }

    /// <summary>
    /// A junction numbers its links in the order of its incoming lanes, and its bit strings count from the right.
    /// </summary>
    private void RankLinks(string[] incoming, List<(string Response, string Foes)> requests)
    {
        List<Link> links = [.. incoming.SelectMany(id => _lanes.GetValueOrDefault(id)?.Links ?? [])];
        foreach (var (link, (response, foes)) in links.Zip(requests))
        {
            link.HasFoes = foes.Contains('1', StringComparison.Ordinal);
            link.YieldsTo.AddRange(links.Where((_, i) => i < response.Length && response[^(i + 1)] == '1'));
        }
    }
}
