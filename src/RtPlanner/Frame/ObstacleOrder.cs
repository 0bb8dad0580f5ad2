using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Hands out the obstacles by how near they come to the warm start, so that those which are left out, for lack of room or of work,
/// matter least. It looks at a few states of each.
/// </summary>
internal struct ObstacleOrder(ref Arena arena, int maxObstacles)
{
    /// <summary>So many are taken in the caller's order.</summary>
    private const int FewObstacles = SweptBoxes.LeastChosen;

    /// <summary>In choosing among more, to come near a second later counts as staying this much further away. m/s.</summary>
    private const double RemoteSpeed = 1;

    /// <summary>The moments that are looked at, evenly spread over the horizon.</summary>
    private const int Moments = 6;

    private readonly Block<Ranked> _heap = arena.Take<Ranked>(maxObstacles);
    private int _count;

    /// <summary>A few obstacles are left in the caller's order. Those that were requested come first.</summary>
    public void Start(in Predictions predictions, scoped in Projection projection, in RecentIds requested, ref Budget budget)
    {
        int total = predictions.Obstacles.Length;
        var course = default(Course);
        double horizon = projection.Times[^1];
        for (int k = 0; k < Moments && total > FewObstacles; k++)
        {
            double node = projection.ExpectedAt(0, Line.IndexOf(projection.Times, horizon * k / (Moments - 1)));
            int nearest = projection.Road.Round(node);
            course[k] = projection.Road.Reference.Poses[nearest].ToWorld(projection.Body.Centre, projection.Road.Offsets[nearest]);
        }

        // All of the road that matters is nearer than this to the ego, at any time.
        double furthest = total > SweptBoxes.MostChosen
            ? projection.LastNode + projection.Breadth + (RemoteSpeed * horizon)
            : double.MaxValue;
        _count = 0;
        for (int i = 0; i < total; i++)
        {
            ref readonly var obstacle = ref predictions.Obstacles[i];
            double remoteness = total <= FewObstacles ? i
                : requested.Of(obstacle.Id, projection.Now) != 0 ? double.MinValue
                : Remoteness(obstacle, predictions, course, projection.Now, horizon / (Moments - 1), furthest);
            if (remoteness < furthest)
            {
                Heap.Push(_heap, ref _count, new Ranked(remoteness, i));
            }
        }

        budget.Spend(total > FewObstacles ? 8 + (3 * total) : 0);
    }

    /// <summary>The index of the nearest obstacle that is left, or −1 if there is none within a distance. Metres.</summary>
    public int Next(double within) => _count == 0 || _heap[0].Key > within ? -1 : Heap.TakeLeast(_heap, ref _count).Index;

    /// <summary>
    /// The least distance if both move straight from one moment to the next. What is later counts as further. Metres.
    /// </summary>
    private static double Remoteness(
        in Obstacle obstacle, in Predictions predictions, ReadOnlySpan<WorldPoint> course, double now, double spacing,
        double furthest)
    {
        bool isPolygon = obstacle.Kind == ObstacleKind.Occupancy;
        var states = isPolygon ? default : predictions.StatesOf(obstacle);
        var occupancies = isPolygon ? predictions.OccupanciesOf(obstacle) : default;
        double start = isPolygon ? occupancies[0].From : states[0].Time, end = isPolygon ? occupancies[^1].From : states[^1].Time;
        if (!isPolygon && StaysBeyond(states[0], states[^1], course, furthest + obstacle.Length))
        {
            return double.MaxValue;
        }

        double rate = (obstacle.Count - 1) / Max(end - start, Seconds.Instant), least = double.MaxValue, x = 0, y = 0;
        for (int k = 0; k < course.Length; k++)
        {
            // The states are taken to be evenly spaced, and to stay where they end.
            int index = Index(((now + (k * spacing) - start) * rate) + 0.5, 0, obstacle.Count - 1);
            var (centre, size) = isPolygon
                ? Across(predictions.VerticesOf(occupancies[index]))
                : (new WorldPoint(states[index].X, states[index].Y), obstacle.Length);
            double nextX = centre.X - course[k].X, nextY = centre.Y - course[k].Y, moveX = nextX - x, moveY = nextY - y;
            double back =
                k == 0 ? 0 : Clamp(((nextX * moveX) + (nextY * moveY)) / ((moveX * moveX) + (moveY * moveY) + 1e-9), 0, 1);
            double distance = Line.Length(nextX - (back * moveX), nextY - (back * moveY)) - (size / 2);
            (least, x, y) = (Min(least, distance + (RemoteSpeed * (k - back) * spacing)), nextX, nextY);
        }

        return least;
    }

    /// <summary>Whether all of a way between two states is further than a distance from where the ego starts.</summary>
    private static bool StaysBeyond(
        in PredictedState first, in PredictedState last, ReadOnlySpan<WorldPoint> course, double distance)
    {
        double x = first.X - course[0].X, y = first.Y - course[0].Y;
        distance += Math.Abs(last.X - first.X) + Math.Abs(last.Y - first.Y);
        return (x * x) + (y * y) > distance * distance;
    }

    /// <summary>The middle and the length of a diagonal, which tell roughly where a polygon is.</summary>
    private static (WorldPoint Centre, double Size) Across(ReadOnlySpan<WorldPoint> polygon)
    {
        WorldPoint a = polygon[0], b = polygon[polygon.Length / 2];
        return (new WorldPoint((a.X + b.X) / 2, (a.Y + b.Y) / 2), Line.Length(b.X - a.X, b.Y - a.Y));
    }

    /// <summary>The key is its remoteness.</summary>
    private readonly record struct Ranked(double Key, int Index) : IKeyed;

    [InlineArray(Moments)]
    private struct Course
    {
        private WorldPoint _first;
    }
}
