namespace RtPlanner;

/// <summary>
/// Leaving a lane that ends, such as an on-ramp. A plan ends either in the road that goes on, or where the ego can stop and still
/// steer in from rest. So it gives up a race for a gap in time. While traffic goes by, the whole body stays in the ending lane.
/// The findings count for <see cref="SafeEnd"/> and <see cref="RestingPlace"/>.
/// </summary>
internal static class LaneEnd
{
    /// <summary>The share of the steepest slope that the ego counts on to leave the lane.</summary>
    private const double SlopeShare = 0.6;

    /// <summary>The most constraints for each interval.</summary>
    public const int PerStep = 1;

    /// <summary>The cost of the squared offset by which the ego is too far out to steer in.</summary>
    private const double SteerInWeight = 300;

    /// <summary>An ego that waits keeps its side this far from the lane that it has yet to join. Metres.</summary>
    private const double Aside = 0.25;

    /// <summary>A place to wait that is moved up to where braking ends leaves this much room beyond it. Metres.</summary>
    private const double Leeway = 0.005;

    /// <summary>A resting ego is in an ending lane if that ends within so many body lengths.</summary>
    private const double SightLengths = 12;

    /// <summary>The check looks at the road in so many places.</summary>
    private const int Looks = 12;

    /// <summary>Moves the near flank of the traffic that goes by out to where the body is wholly in the ending lane.</summary>
    public static void Shape(in Frame frame, ref Budget budget)
    {
        var (side, _, _, edge) = Find(frame, ref budget);
        double waiting = Min(WaitingOffset(edge, frame.Config), side * frame.Road.Ego.Offset);
        for (int i = 0; i < frame.Users.Count && side != 0; i++)
        {
            ref var user = ref frame.Users.All[i];
            if (user.Passage.GoesOurWay && !user.Follows && !user.Leads && side * user.Passage.First.Middle < edge)
            {
                foreach (ref var box in frame.Users.BoxesOf(i, cautious: true))
                {
                    box = side > 0 ? box with { Left = Max(box.Left, waiting) } : box with { Right = Min(box.Right, -waiting) };
                }

                user.HasCautiousBoxes = true;
                budget.Spend(frame.Grid.Steps / 2);
            }
        }
    }

    /// <summary>The choice between the two endings is an outline that is present in the last interval only.</summary>
    public static void Constrain(in RuleWriter writer, ref Budget budget)
    {
        ref readonly var frame = ref writer.Frame;
        var (side, wait, far, edge) = Find(frame, ref budget);
        if (side == 0)
        {
            return;
        }

        // Where it is too late to wait in a good place, the ego waits where it can.
        double merged = edge + (frame.Config.Width / 4), waiting = WaitingOffset(edge, frame.Config);
        double stop = writer.Level.IsComfortable ? frame.ComfortableStop : frame.HardestStop;
        double slope = SlopeShare * frame.Config.MaxSlope;
        double bound = Max(far + (slope * wait), (side * frame.Road.Ego.Offset) + (slope * frame.ComfortableStop));
        for (int p = 1; p <= frame.Grid.Steps; p++)
        {
            // On the way there too, it moves up only as far as it has moved over.
            if (side * frame.WarmStart.PointAt(3 * p).R > merged)
            {
                double softness = Row.SoftnessOf(frame.Grid.Weights[p] * SteerInWeight);
                writer.Problem.Add(new Row(writer.Position(Axis.R, p), side, writer.Position(Axis.S, p), slope, bound, softness));
            }
        }

        wait = Max(wait, Max(stop, writer.LevelStop) + Leeway);
        int outline = Add(writer, side, wait, merged, Relaxation.OutOfTheWay, ref budget);
        SafeEnd.StopBehind(writer, outline, speed: 0);
        if ((writer.Repairs.Broken & RuleKinds.RestingPlace) != 0 && side * frame.Road.Ego.Offset > waiting - Aside)
        {
            Add(writer, side, -Relaxation.OutOfTheWay, merged, Min(waiting, side * frame.Road.Ego.Offset), ref budget);
        }
    }

    /// <summary>
    /// The first distance along the path, within a range, at which the road has no room for a body at an offset; or infinity. An
    /// offset that is less than half a body's width too far out is steered off in passing.
    /// </summary>
    public static double EndFor(ref Evidence evidence, double offset, double from, double range)
    {
        double half = evidence.Config.Body.HalfWidth;
        for (int i = 0; i <= Looks && Math.Abs(offset) > half; i++)
        {
            double distance = from + (range * i / Looks);
            if (Math.Abs(offset) > Max(WidthAt(ref evidence, offset, distance), half))
            {
                return distance;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>How far the body at a state reaches into the road that goes on; −∞ if it is in no ending lane. Metres.</summary>
    public static double Straddle(ref Evidence evidence, int state)
    {
        var place = evidence.PlaceAt(state);
        double half = evidence.Config.Body.HalfWidth, width = double.MaxValue;
        for (int i = 0; i <= Looks && Math.Abs(place.Offset) > half; i++)
        {
            double ahead = SightLengths * evidence.Config.Length * i / Looks;
            width = Min(width, WidthAt(ref evidence, place.Offset, place.Distance + ahead));
        }

        return Math.Abs(place.Offset) > Max(width, half) ? width + half - Math.Abs(place.Offset) : double.NegativeInfinity;
    }

    private static double WidthAt(ref Evidence evidence, double offset, double distance)
    {
        evidence.Pay(1);
        distance = Min(distance, evidence.Path.Length);
        var road = evidence.Path.At(distance, evidence.SegmentOf(distance));
        return offset > 0 ? road.Left : road.Right;
    }

    private static double WaitingOffset(double edge, in PlannerConfig config) => edge + config.Width + Aside;

    /// <summary>
    /// The side, +1 for left, on which the ego is or will be in a lane that ends, or 0; the station from which it can still steer
    /// in, and its offset to that side; and how far to that side the rear axle has room once the lane has ended.
    /// </summary>
    private static (int Side, double Wait, double Offset, double Edge) Find(in Frame frame, ref Budget budget)
    {
        ref readonly var road = ref frame.Road;
        var last = frame.WarmStart.PointAt(3 * frame.Grid.Steps);
        var (from, offset) = Math.Abs(last.R) > Math.Abs(road.Ego.Offset) ? (last.S, last.R) : (0, road.Ego.Offset);
        double slope = SlopeShare * frame.Config.MaxSlope, depth = frame.Config.Width / 4, far = Math.Abs(offset);
        if (far <= 2 * depth)
        {
            return default;
        }

        // What narrows beyond the place where the lane has ended is another matter.
        var (least, edge, until) = (double.MaxValue, double.MaxValue, road.Bounds.End);
        int first = road.Round(road.NodeAt(from)), node = first;
        for (; node < until; node += 2)
        {
            double room = Max(offset > 0 ? road.Bounds.Room[node].Left : -road.Bounds.Room[node].Right, 0);
            least = room < far ? Min(least, room + (slope * road.Stations[node])) : least;
            until = room < far - depth ? Min(until, node + (SightLengths * frame.Config.Length)) : until;
            edge = Min(edge, room);
        }

        budget.Spend(2 + ((node - first) / 8));
        return edge < far - depth ? (Math.Sign(offset), ((least - far) / slope) - (frame.Config.Length / 2), far, edge) : default;
    }

    /// <summary>An outline from a station on, between two offsets to one side.</summary>
    private static int Add(in RuleWriter writer, int side, double from, double near, double far, ref Budget budget)
    {
        int steps = writer.Frame.Grid.Steps;
        Span<Box> boxes = stackalloc Box[ConfigCheck.MaxSteps + 1];
        double front = writer.Frame.FurthestStation + Relaxation.OutOfTheWay;
        boxes[..(steps + 1)].Fill(side > 0 ? new Box(from, front, near, far) : new Box(from, front, -far, -near));
        int outline = writer.Problem.Outlines.AddRectangle(Outlines.NoId, 1UL << (steps - 1));
        ObstacleOutlines.Place(ref writer.Problem.Outlines, outline, boxes[..(steps + 1)]);
        budget.Spend(3 * steps);
        return outline;
    }
}
