namespace RtPlanner.Rig;

/// <summary>Draws the partition at a few times, one strip of road under another, each around the ego.</summary>
internal sealed class PartitionStrips(CellMap map, TransitionGraph graph, SceneFile scene, PlannedMotion? plan)
{
    public const double Width = 600;

    private const int Count = 5;

    /// <summary>
    /// The borders of more cells than this would only blur, so the road is then left plain around the named ones.
    /// </summary>
    private const int MostUnnamedCells = 500;

    private const double Caption = 26, LabelSize = 13, NoteSize = 11;

    /// <summary>The road's width is stretched to this many pixels per metre, within these heights.</summary>
    private const double WidthScale = 10, LeastHeight = 68, MostHeight = 130;

    /// <summary>A strip shows this many seconds of road at the plan's top speed, within these lengths in metres.</summary>
    private const double ShownSeconds = 5, LeastLength = 40, MostLength = 200;

    /// <summary>The share of a strip that lies behind the ego.</summary>
    private const double Behind = 0.45;

    private readonly double _length =
        Math.Round(Math.Clamp(ShownSeconds * (plan?.TopSpeed ?? scene.Ego.Speed), LeastLength, MostLength));

    private readonly double _roadHeight = Math.Round(Math.Clamp(
        WidthScale * (scene.Road.Max(station => station.Left) - scene.Road.Min(station => station.Right)),
        LeastHeight, MostHeight));

    public double Height => Count * (_roadHeight + Caption);

    public void Draw(Svg svg, Vec origin)
    {
        ref readonly var space = ref map.Partition.Graph.Space;
        for (int i = 0; i < Count; i++)
        {
            double time = space.Horizon * i / (Count - 1);
            var ego = plan?.At(time) ?? new FrenetPoint(scene.Ego.S, scene.Ego.R);
            double from = Math.Floor(ego.S - (Behind * _length));
            var window = new Window(space.Road.Bounds with { MinX = from, MaxX = from + _length }, _roadHeight);
            var corner = origin + new Vec(0, i * (_roadHeight + Caption));
            svg.Text(corner + new Vec(0, 7), $"t = {Notation.Seconds(time)} s", LabelSize, bold: true);
            svg.Text(corner + new Vec(Width, 7), $"s from {from:0} to {from + _length:0} m", NoteSize, "end", Palette.Muted);
            svg.Add($"<svg x=\"{corner.X}\" y=\"{corner.Y + 17}\" width=\"{Width}\" height=\"{_roadHeight}\">");
            DrawRoad(svg, window);
            var cells = DrawCells(svg, window, time);
            DrawObstacles(svg, window, space.At(time));
            cells.ForEach(cell => Label(svg, cell.Name, cell.Bounds, window.ToScreen(ego)));
            if (plan is not null || i == 0)
            {
                svg.Circle(window.ToScreen(ego), 6, $"fill=\"{Palette.Plan}\" stroke=\"#fff\" stroke-width=\"1.5\"");
            }

            svg.Add("</svg>");
        }
    }

    /// <summary>Puts a name in the middle of its cell if it fits, or beside the ego if that is there.</summary>
    private static void Label(Svg svg, string name, Bounds cell, Vec ego)
    {
        double half = (name.Length * LabelSize * Svg.LetterWidth / 2) + 2;
        var at = cell.Centre;
        if (Math.Abs(at.X - ego.X) < half + 8 && Math.Abs(at.Y - ego.Y) < LabelSize)
        {
            at = at with { X = ego.X - half - 10 };
        }

        if (at.X - half >= cell.Min.X && cell.Size.Y >= LabelSize - 2)
        {
            svg.Text(at, name, LabelSize, "middle");
        }
    }

    private void DrawRoad(Svg svg, Window window)
    {
        RoadStation[] stations =
        [
            .. map.Partition.Trapezes.ToArray()
                .Where(piece => piece.End.S > window.Bounds.MinX && piece.Start.S < window.Bounds.MaxX)
                .SelectMany(piece => new[] { piece.Start, piece.End }).Distinct(),
        ];
        var outline = stations.Select(station => new FrenetPoint(station.S, station.Right))
            .Concat(Enumerable.Reverse(stations).Select(station => new FrenetPoint(station.S, station.Left)));
        svg.Polygon(outline.Select(window.ToScreen), $"fill=\"{Palette.Unlisted}\"");
    }

    private List<(string Name, Bounds Bounds)> DrawCells(Svg svg, Window window, double time)
    {
        List<(string, Bounds)> named = [];
        foreach (int cell in graph.Cells.Union(map.CellsAt(time, window.Bounds, MostUnnamedCells) ?? []))
        {
            Vec[] corners = [.. map.Polygon(cell, time, window.Bounds).Select(window.ToScreen)];
            if (corners.Length < 3)
            {
                continue;
            }

            svg.Polygon(corners, $"fill=\"{graph.ColourOf(cell)}\" stroke=\"#fff\" stroke-width=\"0.5\"");
            if (graph.IndexOf(cell) >= 0)
            {
                // Around the mean of the corners, which unlike the middle of the bounds is inside a slanted cell.
                var (mean, half) =
                    (corners.Aggregate((a, b) => a + b) * (1.0 / corners.Length), Bounds.Around(corners).Size * 0.5);
                named.Add((graph.NameOf(cell), new Bounds(mean - half, mean + half)));
            }
        }

        return named;
    }

    private void DrawObstacles(Svg svg, Window window, Stretch moment)
    {
        var strip = new Bounds(default, new Vec(Width, _roadHeight));
        foreach (var (n, shape) in scene.Obstacles.Index())
        {
            var centres = scene.Traffic.CentresOf(n);
            FrenetPoint start = centres[moment.Step], end = centres[moment.Step + 1];
            var centre = Vec.Between(new(start.S, start.R), new(end.S, end.R), moment.From);
            var box = new Box(centre, shape.Heading, 2 * shape.HalfLength, 2 * shape.HalfWidth);
            Vec[] corners = [.. box.Outline().Corners.Select(corner => window.ToScreen(new FrenetPoint(corner.X, corner.Y)))];
            if (Bounds.Around(corners) is var bounds && bounds.Overlaps(strip))
            {
                double top = Math.Max(0, bounds.Min.Y), bottom = Math.Min(_roadHeight, bounds.Max.Y);
                svg.Polygon(corners, $"fill=\"{Palette.Obstacle}\" stroke=\"#fff\"");
                string name = bottom - top >= NoteSize - 2 ? $"{shape.Id}" : "";
                svg.Text(bounds.Centre with { Y = (top + bottom) / 2 }, name, NoteSize, "middle", "#fff", bold: true);
            }
        }
    }

    /// <summary>The part of the road that a strip shows. Its width is stretched to the strip's height.</summary>
    private sealed record Window(LpBounds Bounds, double Height)
    {
        public Vec ToScreen(FrenetPoint point) => new(
            Width * (point.S - Bounds.MinX) / (Bounds.MaxX - Bounds.MinX),
            Height * (Bounds.MaxY - point.R) / Math.Max(Bounds.MaxY - Bounds.MinY, Gate.Tolerance));
    }
}
