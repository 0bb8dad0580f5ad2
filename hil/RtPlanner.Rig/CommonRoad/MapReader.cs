namespace RtPlanner.Rig;

/// <summary>Reads lanelets, signs, lights and junctions in any order, and resolves their references once all are known.</summary>
internal sealed class MapReader(string file, Warnings warnings)
{
    private static readonly string[] TypesClosedToCars =
        ["sidewalk", "crosswalk", "bicycleLane", "border", "restricted", "restricted_area"];

    private readonly Dictionary<int, Lanelet> _lanelets = [];
    private readonly Dictionary<int, double> _speedLimits = [];
    private readonly Dictionary<int, TrafficLight> _lights = [];
    private readonly LaneLinks _links = new();
    private readonly List<Action> _pending = [];

    public void ReadLanelet(XmlTag tag)
    {
        var (left, right) = Paired(Bound(tag["leftBound"]), Bound(tag["rightBound"]));
        var lanelet = new Lanelet(tag["id"].Integer(), left, right)
        {
            IsForCars = !tag.All("laneletType").Any(type => TypesClosedToCars.Any(type.Says)),
            SpeedLimit = tag.Find("speedLimit") is { } limit ? SpeedSign.Limit(limit) : 0,
        };
        Register(_lanelets, tag, lanelet);
        var stopLine = tag.Find("stopLine");
        if (stopLine?.All("point").Select(ValueReader.Point).ToList() is [var first, ..] ends)
        {
            lanelet.StopPoint = Vec.Between(first, ends[^1], 0.5);
        }

        foreach (var child in tag.Children.Concat(stopLine?.Children ?? []))
        {
            ReadReference(lanelet, child);
        }
    }

    public void ReadSign(XmlTag tag)
    {
        var limits = new List<double>();
        foreach (var element in tag.All("trafficSignElement").Where(SpeedSign.Is))
        {
            if (element.All("additionalValue").FirstOrDefault() is { } value)
            {
                limits.Add(SpeedSign.Limit(value));
            }
            else
            {
                warnings.Add(element.Line,
                    $"trafficSign {tag["id"].Integer()} is a speed limit with no additionalValue; it is ignored");
            }
        }

        Register(_speedLimits, tag, limits.Where(limit => limit > 0).DefaultIfEmpty().Min());
    }

    public void ReadLight(XmlTag tag)
    {
        string direction = tag.Find("direction")?.OneOf("all", "left", "straight",
            "right", "leftStraight", "straightRight", "leftRight") ?? "all";
        var governs =
            Enum.GetValues<Turns>().Where(turn => direction.Contains(turn.ToString(), StringComparison.OrdinalIgnoreCase));
        var cycle = tag.Find("active")?.OneOf("true", "false", "1", "0") is "false" or "0" ? null : tag.Find("cycle");
        var phases =
            from phase in cycle?.All("cycleElement") ?? []
            let colour = phase["color"].OneOf("red", "redYellow", "green", "yellow", "inactive")
            select (Enum.Parse<LightColour>(colour, ignoreCase: true), phase["duration"].Integer(0, FileLimits.TimeSteps));
        int offset = cycle?.Find("timeOffset")?.Integer(-FileLimits.TimeSteps, FileLimits.TimeSteps) ?? 0;
        Register(_lights, tag, new TrafficLight(tag["id"].Integer(), governs.Aggregate((a, b) => a | b), offset, [.. phases]));
    }

    public void ReadJunction(XmlTag tag)
    {
        foreach (var child in tag.All("incoming").SelectMany(incoming => incoming.Children))
        {
            var turn = child.Is("successorsLeft") ? Turns.Left : child.Is("successorsRight") ? Turns.Right
                : child.Is("successorsStraight") ? Turns.Straight : Turns.None;
            if (turn != Turns.None || child.Is("incomingLanelet"))
            {
                Refer(child, $"intersection {tag["id"].Integer()}", _lanelets, "lanelet", lanelet => lanelet.Turn |= turn);
            }
        }
    }

    /// <summary>The lanelets in order of id.</summary>
    public List<Lanelet> Finish()
    {
        _pending.ForEach(resolve => resolve());
        List<Lanelet> lanelets = [.. _lanelets.Values.OrderBy(lanelet => lanelet.Id)];
        _links.Apply(lanelets);
        return lanelets;
    }

    /// <summary>The lanelet that a goal names.</summary>
    public Lanelet Resolve(XmlTag reference) =>
        _lanelets.GetValueOrDefault(reference["ref"].Integer())
        ?? throw reference.Problem($"refers to lanelet {reference["ref"].Integer()}, which is not in the file");

    private static void Register<T>(Dictionary<int, T> known, XmlTag tag, T value)
    {
        if (!known.TryAdd(tag["id"].Integer(), value))
        {
            throw tag.Problem("has the id of an earlier one");
        }
    }

    private static Vec[] Bound(XmlTag tag) =>
        tag.All("point").Select(ValueReader.Point).ToArray() is { Length: >= 2 } points
            ? points
            : throw tag.Problem("must have at least 2 points");

    /// <summary>Gives bounds of unequal count a point wherever either has one, by its share of the length.</summary>
    private static (Vec[] Left, Vec[] Right) Paired(Vec[] left, Vec[] right)
    {
        if (left.Length == right.Length)
        {
            return (left, right);
        }

        Polyline a = new(left), b = new(right);
        double[] shares =
            [.. a.Distances.Select(along => along / a.Length).Union(b.Distances.Select(along => along / b.Length)).Order()];
        return (Array.ConvertAll(shares, share => a.At(share * a.Length)),
            Array.ConvertAll(shares, share => b.At(share * b.Length)));
    }

    private void ReadReference(Lanelet lanelet, XmlTag tag)
    {
        string owner = $"lanelet {lanelet.Id}";
        if (tag.Is("successor") || tag.Is("predecessor"))
        {
            bool onward = tag.Is("successor");
            Refer(tag, owner, _lanelets, "lanelet",
                other => _links.AddSuccessor(onward ? lanelet : other, onward ? other : lanelet));
        }
        else if (tag.Is("adjacentLeft") || tag.Is("adjacentRight"))
        {
            bool sameWay = tag["drivingDir"].OneOf("same", "opposite") == "same";
            Action<Lanelet> link = sameWay ? other => _links.AddNeighbours(lanelet, other) : _ => { };
            Refer(tag, owner, _lanelets, "lanelet", link);
        }
        else if (tag.Is("trafficSignRef"))
        {
            Refer(tag, owner, _speedLimits, "traffic sign", limit =>
                lanelet.SpeedLimit = limit > 0 && (lanelet.SpeedLimit == 0 || limit < lanelet.SpeedLimit)
                    ? limit
                    : lanelet.SpeedLimit);
        }
        else if (tag.Is("trafficLightRef"))
        {
            Refer(tag, owner, _lights, "traffic light", lanelet.Lights.Add);
        }
    }

    /// <summary>
    /// Keeps the id and the line but not the tag, which would hold its whole element in memory. A map that was cut from a larger
    /// one often lacks a sign or a light, and can be driven without it. A missing lanelet would change the road, and is an error.
    /// </summary>
    private void Refer<T>(XmlTag tag, string owner, Dictionary<int, T> known, string kind, Action<T> link)
    {
        if (_pending.Count == FileLimits.References)
        {
            throw new InputException(file, tag.Line, $"the map has more than the limit of {FileLimits.References} references");
        }

        var (id, line, role) = (tag["ref"].Integer(), tag.Line, tag.Name);
        _pending.Add(() =>
        {
            if (known.TryGetValue(id, out var target))
            {
                link(target);
                return;
            }

            string cause = $"{owner}/{role} refers to {kind} {id}, which is not in the file";
            if (typeof(T) == typeof(Lanelet))
            {
                throw new InputException(file, line, cause);
            }

            warnings.Add(line, $"{cause}; it is ignored");
        });
    }
}
