namespace RtPlanner.Rig;

/// <summary>An edge of the continuous graph. It stands for both directions.</summary>
internal sealed record Transition(int First, int Second, TimeWindow[] Validity)
{
    public bool IsAlwaysOpen => Validity is [{ From: 0, Until: double.PositiveInfinity }];
}

/// <summary>As much of a scene's continuous transition graph as can be read, with the plan's path and some others.</summary>
internal sealed class TransitionGraph
{
    /// <summary>Longer signatures do not fit a node or a column, so those cells get short names and a legend.</summary>
    private const int LongestName = 5;

    /// <summary>The most paths beside the plan's.</summary>
    private const int MostPaths = 10;

    private readonly CellMap _map;
    private readonly EgoReach _reach;
    private readonly Dictionary<(int, int), TimeWindow[]> _validity = [];

    /// <summary>The widest first, since those get the colours that are easiest to tell apart.</summary>
    private readonly int[] _byWidth;

    /// <summary>Shows at most <paramref name="most"/> cells, unless the plan alone passes more.</summary>
    public TransitionGraph(CellMap map, in Scene scene, PlannedMotion? plan, int most)
    {
        (_map, _reach) = (map, new EgoReach(scene));
        Chosen = plan?.Through(map);
        int[] starts = map.Locate(new FrenetPoint(scene.Ego.S, scene.Ego.R), 0);
        Start = Chosen is not null && starts.Contains(Chosen.Cells[0]) ? Chosen.Cells[0] : starts.Length > 0 ? starts[0] : null;
        int[] planned = [.. Chosen?.Cells.Distinct() ?? []];
        int[]? all = map.Cells(most);
        int[] found = all ?? [.. planned.Union(Reachable(starts)).Take(Math.Max(most, planned.Length) + 1)];
        int[] shown = [.. planned.Union(found).Take(Math.Max(most, planned.Length))];
        Cut = all is not null ? null
            : found.Length > shown.Length || map.Overflowed
                ? "The graph is too large to read, and so is what the ego can reach."
                    + $" It is cut to the {shown.Length} cells that the plan passes or the ego can reach first."
            : $"The graph has more than {most} cells. It is cut to the {shown.Length} that the ego can reach.";
        NeedsLegend = shown.Any(cell => SignatureOf(cell).Length > LongestName);
        Cells = NeedsLegend ? shown : [.. shown.OrderBy(map.SignatureOf)];
        _byWidth = [.. Cells.OrderByDescending(WidthOf)];
        Edges =
        [
            .. Cells.SelectMany((first, i) =>
                Cells.Skip(i + 1).Select(second => new Transition(first, second, Validity(first, second))))
                .Where(edge => edge.Validity.Length > 0),
        ];
        Others = Start is { } start ? ShortestPaths(start) : [];
    }

    public int[] Cells { get; }

    public IReadOnlyList<Transition> Edges { get; }

    /// <summary>The ego's cell at time 0; null if it starts in an obstacle or off the road.</summary>
    public int? Start { get; }

    /// <summary>The path of the optimal plan; null without one.</summary>
    public CellPath? Chosen { get; }

    /// <summary>The shortest paths from the start, each transition taken as soon as its gate is open and within reach.</summary>
    public IReadOnlyList<CellPath> Others { get; }

    /// <summary>What was left out, in words; null if this is the whole graph.</summary>
    public string? Cut { get; }

    /// <summary>Whether names stand for signatures, and need a legend.</summary>
    public bool NeedsLegend { get; }

    /// <summary>The cell's place among those shown, or −1.</summary>
    public int IndexOf(int cell) => Array.IndexOf(Cells, cell);

    public string ColourOf(int cell) => Palette.Cell(Array.IndexOf(_byWidth, cell));

    public string NameOf(int cell) => NeedsLegend ? $"c{IndexOf(cell) + 1}" : SignatureOf(cell);

    /// <summary>The trapeze's number, from 1, comes first where there are several or there is nothing else.</summary>
    public string SignatureOf(int cell) => _map.SignatureOf(cell) switch
    {
        (int trapeze, "") => $"{trapeze + 1}",
        var (trapeze, letters) => _map.Partition.Trapezes.Length > 1 ? $"{trapeze + 1}:{letters}" : letters,
    };

    public TimeWindow[] Validity(int first, int second) =>
        _validity.TryGetValue((first, second), out var known)
            ? known : _validity[(first, second)] = _map.ValiditySet(first, second);

    public TimeMargin? MarginOf(CellPath path) => path.Margin(_map.Partition);

    /// <summary>Across the road, halfway through the first window in which it exists. Metres.</summary>
    private double WidthOf(int cell)
    {
        ref readonly var space = ref _map.Partition.Graph.Space;
        var (from, until) = Validity(cell, cell).FirstOrDefault();
        var corners = _map.Polygon(cell, (from + Math.Min(until, space.Horizon)) / 2, space.Road.Bounds);
        return corners.Length == 0 ? 0 : Math.Round(corners.Max(corner => corner.R) - corners.Min(corner => corner.R), 3);
    }

    /// <summary>When the cell that the ego enters at some time ceases to be.</summary>
    private double EndOfStay(int cell, double arrival) =>
        Validity(cell, cell).FirstOrDefault(window => window.Until >= arrival, new TimeWindow(arrival, arrival)).Until;

    private double? FirstCrossing(int from, int to, double earliest, double latest) =>
        Validity(from, to).Where(window => window.Until >= earliest && window.From <= latest)
            .Select(window => new TimeWindow(Math.Max(earliest, window.From), Math.Min(latest, window.Until)))
            .Select(window => _reach.FirstCrossing(_map.Partition, from, to, window)).FirstOrDefault(time => time is not null);

    /// <summary>
    /// Cells in the order in which the ego can first be in them. One that vanishes and comes back is visited again.
    /// </summary>
    private IEnumerable<int> Reachable(int[] starts)
    {
        var waiting = new PriorityQueue<int, double>(starts.Select(cell => (cell, 0.0)));
        var stays = new HashSet<(int, double)>();
        while (waiting.TryDequeue(out int cell, out double arrival))
        {
            double end = EndOfStay(cell, arrival);
            if (!stays.Add((cell, end)))
            {
                continue;
            }

            yield return cell;
            foreach (int next in _map.Neighbours(cell, _reach.Intervals).Where(next => next != cell))
            {
                foreach (var window in Validity(next, next))
                {
                    if (FirstCrossing(cell, next, Math.Max(arrival, window.From), Math.Min(end, window.Until)) is { } time)
                    {
                        waiting.Enqueue(next, time);
                    }
                }
            }
        }
    }

    private List<CellPath> ShortestPaths(int start)
    {
        List<CellPath> paths = [new([start], [])];
        for (int i = 0; i < paths.Count && paths.Count < MostPaths; i++)
        {
            var (path, last) = (paths[i], paths[i].Cells[^1]);
            double earliest = i == 0 ? 0 : _reach.After(path.Arrival), latest = EndOfStay(last, path.Arrival);
            paths.AddRange(
                from next in Cells.Except(path.Cells)
                let time = FirstCrossing(last, next, earliest, latest)
                where time is not null
                orderby time
                select path.Then(next, time.Value));
        }

        return [.. paths.Take(MostPaths)];
    }
}
