namespace RtPlanner.Rig;

/// <summary>
/// The cells of the free space around the ego at the moment of a cycle, from the public <see cref="Partition"/>.
/// </summary>
internal sealed class CellSketch
{
    /// <summary>Each obstacle adds a letter to every label, so the cells end where one more would begin.</summary>
    private const int MostObstacles = 8;

    /// <summary>That many boxes cut a plane into at most (2n + 1)² pieces.</summary>
    private const int MostCells = ((2 * MostObstacles) + 1) * ((2 * MostObstacles) + 1);

    /// <summary>An obstacle behind the ego counts as this many times as far away as one ahead.</summary>
    private const double BehindWeight = 4;

    /// <summary>The stretch of road that is cut into cells. Metres.</summary>
    private const double Behind = 15, Ahead = 100;

    /// <summary>A label goes where its cell is at least this wide, as near to this station as it can. Metres.</summary>
    private const double LabelWidth = 0.9, LabelStation = 12;

    private readonly CellMap _map =
        new(new PartitionConfig { MaxObstacles = MostObstacles, MaxSteps = 1, MaxStations = 2, MaxCells = MostCells });

    /// <summary>The colours of the last cycle, so that a cell keeps its own while the drive plays.</summary>
    private Dictionary<string, int> _colours = [];

    public void Write(PageJson json, FrenetScene scene)
    {
        RoadStation[] road = [.. Polyline.Stations(-Behind, Math.Clamp(scene.To, 0, Ahead), spacing: 1).Select(scene.RoadAt)];
        var nearest = Within(scene, BoundsOf(road));
        foreach (var (_, box) in nearest.Skip(MostObstacles))
        {
            road = [.. road.Where(station => box.MinX + box.MaxX > 0 ? station.S <= box.MinX : station.S >= box.MaxX)];
        }

        if (road.Length > 1)
        {
            // In order of id, so that the letters keep their places from cycle to cycle.
            Write(json, scene, road, [.. nearest.Take(MostObstacles).OrderBy(obstacle => obstacle.Id)]);
        }
    }

    private void Write(PageJson json, FrenetScene scene, RoadStation[] road, (int Id, LpBounds Box)[] obstacles)
    {
        var window = BoundsOf(road);
        if (Load(window, obstacles).Failed)
        {
            return;
        }

        // The road's own trapezes would cut every cell again, so the cells are those of its bounds, and the page clips them.
        var cells = _map.CellsAt(0).Select(cell => (Cell: cell, Corners: _map.Polygon(cell, 0, window)))
            .Select(cell => (cell.Cell, cell.Corners, Place: LabelPlace(cell.Corners, road)))
            .Where(cell => cell.Place is not null).ToList();
        var colours = Colour([.. cells.Select(cell => cell.Cell)]);
        json.Object("partition", () =>
        {
            json.Ids("obstacles", obstacles.Select(obstacle => obstacle.Id));
            json.Sketch("room", road.Select(station => new FrenetPoint(station.S, station.Right))
                .Concat(Enumerable.Reverse(road).Select(station => new FrenetPoint(station.S, station.Left)))
                .Select(scene.ToWorld));
            json.Objects("cells", cells.OrderByDescending(cell => cell.Place!.Value.Width), cell =>
            {
                json.Text("letters", _map.SignatureOf(cell.Cell).Letters);
                json.Text("colour", Palette.Cell(colours[cell.Cell]));
                json.Sketch("outline", scene.Trace([.. cell.Corners, cell.Corners[0]]));
                json.Place("label", scene.ToWorld(cell.Place!.Value.Point));
                json.Number("width", cell.Place.Value.Width, digits: 1);
            });
        });
    }

    private static LpBounds BoundsOf(RoadStation[] road) =>
        new(road[0].S, road[^1].S, road.Min(station => station.Right), road.Max(station => station.Left));

    /// <summary>
    /// The obstacles that reach into a window now, the nearest along the road first. All futures of one start alike.
    /// </summary>
    private static (int Id, LpBounds Box)[] Within(FrenetScene scene, LpBounds window) =>
    [
        .. (from obstacle in scene.Obstacles
            where obstacle.Boxes[0]?.Intersect(window) is { } part && part.MinX < part.MaxX && part.MinY < part.MaxY
            let box = obstacle.Boxes[0]!.Value
            orderby Math.Max(box.MinX, -BehindWeight * box.MaxX)
            select (obstacle.Id, Box: box)).DistinctBy(obstacle => obstacle.Id),
    ];

    /// <summary>
    /// A place well inside the part of a cell that is on the road; null if there is no such part. Cells here are boxes.
    /// </summary>
    private static (FrenetPoint Point, double Width)? LabelPlace(FrenetPoint[] corners, RoadStation[] road)
    {
        if (corners.Length == 0)
        {
            return null;
        }

        var (min, max) = Bounds.Around([.. corners.Select(corner => new Vec(corner.S, corner.R))]);
        var slices = road.Where(station => station.S > min.X - 1 && station.S < max.X + 1)
            .Select(station => new RoadStation(
                Math.Clamp(station.S, min.X, max.X), Math.Max(station.Right, min.Y), Math.Min(station.Left, max.Y)))
            .Where(slice => slice.Left > slice.Right).ToList();
        if (slices.Count == 0)
        {
            return null;
        }

        double inset = Math.Min(LabelStation / 2, (slices[^1].S - slices[0].S) / 2);
        double wanted = Math.Max(slices[0].S + inset, Math.Min(LabelStation, slices[^1].S - inset));
        var best = slices.MinBy(slice => (slice.Left - slice.Right < LabelWidth, Math.Abs(slice.S - wanted)));
        return (new FrenetPoint(best.S, (best.Right + best.Left) / 2), best.Left - best.Right);
    }

    private Error Load(LpBounds window, (int Id, LpBounds Box)[] obstacles) => _map.Load(new Traffic
    {
        Step = 1,
        Steps = 1,
        Road = new RoadStation[] { new(window.MinX, window.MinY, window.MaxY), new(window.MaxX, window.MinY, window.MaxY) },
        Obstacles = Array.ConvertAll(obstacles, o =>
            new SceneObstacle(o.Id, (o.Box.MaxX - o.Box.MinX) / 2, (o.Box.MaxY - o.Box.MinY) / 2, 0)),
        Centres = obstacles.SelectMany(o =>
            Enumerable.Repeat(new FrenetPoint((o.Box.MinX + o.Box.MaxX) / 2, (o.Box.MinY + o.Box.MaxY) / 2), 2)).ToArray(),
    });

    /// <summary>A new cell gets the colour that its neighbours, and then all the others, use least.</summary>
    private Dictionary<int, int> Colour(int[] cells)
    {
        string Letters(int cell) => _map.SignatureOf(cell).Letters;
        var colours = cells.Where(cell => _colours.ContainsKey(Letters(cell)))
            .ToDictionary(cell => cell, cell => _colours[Letters(cell)]);
        foreach (int cell in cells.Where(cell => !colours.ContainsKey(cell)))
        {
            int[] neighbours = _map.Neighbours(cell);
            colours[cell] = Enumerable.Range(0, Palette.CellColours).MinBy(colour => (
                neighbours.Count(other => colours.GetValueOrDefault(other, -1) == colour),
                colours.Values.Count(used => used == colour)));
        }

        _colours = colours.ToDictionary(pair => Letters(pair.Key), pair => pair.Value);
        return colours;
    }
}
