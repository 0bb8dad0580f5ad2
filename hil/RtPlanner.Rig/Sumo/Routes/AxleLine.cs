namespace RtPlanner.Rig;

/// <summary>
/// The road across one point of a line, as offsets to its left: the lane, the carriageway, and that with the oncoming one.
/// </summary>
internal readonly record struct CrossSection(double Station, Interval Lane, Interval Own, Interval Whole);

/// <summary>
/// A line for the rear axle, at even spacing, with the road across each point. SUMO's lanes have corners that only its own cars
/// can take, so <see cref="Fit"/> moves the line until it can be steered and the whole body stays on the road.
/// </summary>
internal sealed class AxleLine
{
    /// <summary>Steps of Gauss-Newton for each metre of the vehicle, and the most that one moves a point. Metres.</summary>
    private const double RoundsPerMetre = 1.5, LongestMove = 1;

    /// <summary>Passes of a 1-2-1 filter over the first line, whose kinks are too sharp to linearize at.</summary>
    private const int FirstPasses = 4;

    /// <summary>
    /// Costs of a squared metre, beside 1 for the body's offset from the lane's centre: of a move within one round, and of the
    /// body's depth beyond its lane, its carriageway and the road.
    /// </summary>
    private const double MoveWeight = 0.3, LaneWeight = 4, OwnWeight = 60, RoadWeight = 1500;

    /// <summary>What the body keeps from those borders, and how far from one its term is left out. Metres.</summary>
    private const double EdgeGap = 0.3, Negligible = 0.9;

    /// <summary>From this depth on, the cost of being beyond the lane fades. Metres.</summary>
    private const double FarBeyondLane = 1;

    /// <summary>The share of the tightest turn that is used freely, and the cost of the squared share beyond it.</summary>
    private const double FreeCurvature = 0.45, CurvatureWeight = 1100;

    /// <summary>
    /// A change of curvature is spread over the way driven in this time, within these bounds. Seconds; wheelbases.
    /// </summary>
    private const double SpreadTime = 0.45, LeastSpread = 0.85, MostSpread = 2.3;

    /// <summary>
    /// The speed in a bend is estimated from this lateral acceleration, and the turn within this reach. m/s²; metres.
    /// </summary>
    private const double Cornering = 2.5, BendReach = 6;

    private readonly LaneLine _lanes;
    private readonly Chassis _chassis;

    private AxleLine(Polyline line, LaneLine lanes, Pavement pavement, Chassis chassis)
    {
        const double Search = 6;
        (_lanes, _chassis) = (lanes, chassis);
        Line = new Polyline(Polyline.Stations(0, line.Length, CentreLine.Spacing).Select(line.At));
        Normals = Array.ConvertAll(Line.Distances, along => Line.DirectionAt(along, CentreLine.Spacing).Left);
        Sections = new CrossSection[Line.Points.Length];
        double station = 0;
        foreach (var (i, point) in Line.Points.Index())
        {
            (station, double offset) = lanes.Line.Project(point, station, station + Search);
            double half = lanes.At(station).Lane.Width / 2;
            var (own, whole) = pavement.Across(point, Normals[i], station);
            Sections[i] = new CrossSection(station, new Interval(-offset - half, -offset + half), own, whole);
        }
    }

    public Polyline Line { get; }

    /// <summary>Unit vectors to the left.</summary>
    public Vec[] Normals { get; }

    public CrossSection[] Sections { get; }

    public static AxleLine Fit(LaneLine lanes, Pavement pavement, Chassis chassis, double maxCurvature)
    {
        Vec[] points = [.. Polyline.Stations(0, lanes.Line.Length, CentreLine.Spacing).Select(lanes.Line.At)];
        for (int pass = 0; pass < FirstPasses; pass++)
        {
            points = [points[0], .. points.Skip(2).Select((next, i) => (points[i] + (points[i + 1] * 2) + next) * 0.25),
                points[^1]];
        }

        var line = new AxleLine(new Polyline(points), lanes, pavement, chassis);
        for (int round = 0; round < RoundsPerMetre * Math.Max(chassis.Length, Car.Length); round++)
        {
            line = new AxleLine(line.Improved(maxCurvature), lanes, pavement, chassis);
        }

        return line;
    }

    /// <summary>
    /// Points along the body's sides with the axle at point <paramref name="i"/>: the side, 1 for left, the point's place from
    /// the axle, the segment of the line that it is beside, and its offset from that.
    /// </summary>
    public IEnumerable<(int Side, Vec Arm, int Segment, double Offset)> BodyAt(int i)
    {
        double along = Line.Distances[i], nose = _chassis.Nose;
        foreach (double ahead in (double[])[nose - _chassis.Length, 0, nose / 2, nose])
        {
            for (int side = -1; side <= 1; side += 2)
            {
                var arm = (Normals[i] * (side * _chassis.Width / 2)) - (Normals[i].Left * ahead);
                var (distance, offset) = Line.Project(Line.Points[i] + arm, along + (ahead / 2) - 2, along + (ahead * 1.3) + 2);
                if (distance > 0 && distance < Line.Length)
                {
                    yield return (side, arm, Line.SegmentAt(distance), offset);
                }
            }
        }
    }

    public double CurvatureAt(int i) => Line.CurvatureAt(Line.Distances[i], CentreLine.Spacing / 2);

    /// <summary>
    /// The unknowns are the points' moves n to the left. The heading changes by n′, and the curvature κ by n″ + κ²n.
    /// </summary>
    private Polyline Improved(double maxCurvature)
    {
        int count = Sections.Length;
        double step = Line.Length / (count - 1), bend = 1 / (step * step);
        double[] curvature = [.. Enumerable.Range(0, count).Select(CurvatureAt)], spread = Spreads();
        var fit = new BandedFit(count);
        for (int i = 0; i < count; i++)
        {
            fit.Add(i, [1], 0, MoveWeight);
            if (i == 0 || i + 2 >= count)
            {
                continue;
            }

            double here = curvature[i], next = curvature[i + 1], sign = Math.Sign(here), cube = spread[i] * spread[i] * spread[i];
            fit.Add(i - 1, [-bend, (3 * bend) - (here * here), (next * next) - (3 * bend), bend], next - here, cube * cube);
            fit.Add(i - 1, [sign * bend, sign * ((here * here) - (2 * bend)), sign * bend],
                Math.Abs(here) - (FreeCurvature * maxCurvature), CurvatureWeight / (maxCurvature * maxCurvature), oneSided: true);

            // In a bend the middle of the body runs outside the axle's line, by half the curvature times its distance squared.
            fit.Add(i, [1], -Sections[i].Lane.Middle - (here * _chassis.Nose * _chassis.Nose / 6), 1);
            AddBorders(fit, i, step);
        }

        double[] moves = Shortened(fit.Solve());
        return new Polyline(Line.Points.Select((point, i) => point + (Normals[i] * moves[i])));
    }

    /// <summary>Long moves are scaled down together with their neighbours, since cutting each one off would put kinks in.</summary>
    private static double[] Shortened(double[] moves)
    {
        const int Reach = 30;
        double[] shortened = new double[moves.Length];
        for (int i = 0; i < moves.Length; i++)
        {
            double sum = 1;
            for (int k = Math.Max(0, i - Reach); k < Math.Min(moves.Length, i + Reach); k++)
            {
                double near = 1 - ((double)(k - i) * (k - i) / (Reach * Reach)), size = moves[k] * near * near / LongestMove;
                sum += size * size * size * size;
            }

            shortened[i] = moves[i] / Math.Sqrt(Math.Sqrt(sum));
        }

        return shortened;
    }

    private void AddBorders(BandedFit fit, int i, double step)
    {
        foreach (var (side, arm, segment, offset) in BodyAt(i))
        {
            var (outward, before, after) = (Normals[segment] * side, Sections[segment], Sections[segment + 1]);
            double swing = outward.Dot(arm.Left) / (2 * step);

            // A long vehicle cannot keep within its lane in a corner, and trying to would only make the corner sharper.
            double beyondLane = Math.Max(0, (side * offset) - before.Lane.Towards(side)) / FarBeyondLane;
            Keep(before.Lane, after.Lane, LaneWeight / (1 + (beyondLane * beyondLane * beyondLane * beyondLane)));
            Keep(before.Own, after.Own, OwnWeight);
            Keep(before.Whole, after.Whole, RoadWeight);

            void Keep(Interval first, Interval second, double weight)
            {
                double depth = (side * offset) + EdgeGap - Math.Min(first.Towards(side), second.Towards(side));
                if (depth > -Negligible)
                {
                    fit.Add(i - 1, [-swing, outward.Dot(Normals[i]), swing], depth, weight, oneSided: true);
                }
            }
        }
    }

    /// <summary>For each point, the length over which a change of curvature is spread: less where a bend is taken slowly.</summary>
    private double[] Spreads()
    {
        double[] speeds = [.. Sections.Select(section => Math.Min(_lanes.At(section.Station).Lane.Speed,
            Math.Sqrt(Cornering / (Math.Abs(_lanes.Line.CurvatureAt(section.Station, BendReach)) + 1e-9))))];
        int reach = (int)(BendReach / CentreLine.Spacing);
        return [.. speeds.Select((_, i) => Math.Clamp(
            SpreadTime * speeds[Math.Max(0, i - reach)..Math.Min(speeds.Length, i + reach + 1)].Min(),
            LeastSpread * _chassis.Wheelbase, MostSpread * _chassis.Wheelbase))];
    }
}
