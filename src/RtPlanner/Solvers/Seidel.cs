using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>Finite bounds on x and y, which keep every linear program bounded.</summary>
internal record struct LpBounds(double MinX, double MaxX, double MinY, double MaxY)
{
    public readonly LpBounds Intersect(in LpBounds other) =>
        new(Math.Max(MinX, other.MinX), Math.Min(MaxX, other.MaxX), Math.Max(MinY, other.MinY), Math.Min(MaxY, other.MaxY));
}

/// <summary>
/// Three rows that have no point in common. An entry may repeat another, or be one of the negative numbers by which
/// <see cref="Seidel"/> names the bounds.
/// </summary>
internal readonly record struct LpConflict(int First, int Second, int Third);

/// <summary>
/// The optimum if there is one, else the rows that conflict; and how many rows were visited, as a measure of work.
/// </summary>
internal readonly record struct LpResult(bool Feasible, double X, double Y, LpConflict Conflict, int Visits);

/// <summary>
/// Seidel's linear program in two dimensions: minimise c·q over bounds and half-planes. It adds the rows in shuffled order
/// and keeps the optimum of those so far. A row that cuts that point off holds the new optimum on its line, where the
/// program has one dimension. Ties go to the point nearest the middle of the bounds, so the optimum is unique, also for
/// c = 0, and n rows take O(n) visits on average and n(n + 1)/2 at most.
/// </summary>
internal static class Seidel
{
    /// <summary>A point this far outside a row still satisfies it: above the rounding at coordinates of 10⁶.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>The names of the bounds in a conflict.</summary>
    public const int MinX = -1, MaxX = -2, MinY = -3, MaxY = -4;

    /// <summary>Any odd number would do; it is fixed so that the same rows give the same bits.</summary>
    private const uint Seed = 0x9E3779B9;

    /// <summary>Finds the point of the region that is nearest the middle of the bounds.</summary>
    public static LpResult FindPoint(ReadOnlySpan<HalfPlane> rows, in LpBounds bounds, Span<int> order) =>
        Minimise(rows, bounds, 0, 0, order);

    /// <summary>Minimises costX·x + costY·y. <paramref name="order"/> is scratch, at least as long as the rows.</summary>
    public static LpResult Minimise(ReadOnlySpan<HalfPlane> rows, in LpBounds bounds, double costX, double costY, Span<int> order)
    {
        if (bounds.MinX > bounds.MaxX + Tolerance)
        {
            return Infeasible(MinX, MaxX, MaxX, 0);
        }

        if (bounds.MinY > bounds.MaxY + Tolerance)
        {
            return Infeasible(MinY, MaxY, MaxY, 0);
        }

        double middleX = (bounds.MinX + bounds.MaxX) / 2, middleY = (bounds.MinY + bounds.MaxY) / 2;
        double x = costX > 0 ? bounds.MinX : costX < 0 ? bounds.MaxX : middleX;
        double y = costY > 0 ? bounds.MinY : costY < 0 ? bounds.MaxY : middleY;
        order = order[..rows.Length];
        Shuffle(order);
        int visits = rows.Length;
        for (int i = 0; i < order.Length; i++)
        {
            int added = order[i];
            ref readonly var row = ref rows[added];
            if (row.Depth(x, y) >= -Slack(row))
            {
                continue;
            }

            if (row.NormalX == 0 && row.NormalY == 0)
            {
                return Infeasible(added, added, added, visits);
            }

            var line = new Line(row, middleX, middleY);
            line.Cut(new HalfPlane(1, 0, bounds.MinX), MinX);
            line.Cut(new HalfPlane(-1, 0, -bounds.MaxX), MaxX);
            line.Cut(new HalfPlane(0, 1, bounds.MinY), MinY);
            line.Cut(new HalfPlane(0, -1, -bounds.MaxY), MaxY);
            for (int j = 0; j < i && !line.IsEmpty; j++, visits++)
            {
                line.Cut(rows[order[j]], order[j]);
            }

            if (line.IsEmpty)
            {
                return Infeasible(added, line.LowRow, line.HighRow, visits);
            }

            (x, y) = line.Best(costX, costY);
        }

        return new LpResult(true, x, y, default, visits);
    }

    private static LpResult Infeasible(int first, int second, int third, int visits) =>
        new(false, 0, 0, new LpConflict(first, second, third), visits);

    /// <summary>The tolerance in the row's own scale, so that multiplying a row changes nothing.</summary>
    private static double Slack(in HalfPlane row) => Tolerance * (Math.Abs(row.NormalX) + Math.Abs(row.NormalY));

    /// <summary>Fisher–Yates from the inside out, on a linear congruential generator whose high bits pick the place.</summary>
    private static void Shuffle(Span<int> order)
    {
        uint state = Seed;
        for (int i = 0; i < order.Length; i++)
        {
            state = (state * 1664525) + 1013904223;
            int place = (int)((state * (ulong)(i + 1)) >> 32);
            order[i] = order[place];
            order[place] = i;
        }
    }

    /// <summary>The stretch low ≤ t ≤ high of a row's line, foot + t·direction, that the rows so far leave.</summary>
    private struct Line
    {
        private readonly double _footX, _footY, _directionX, _directionY;
        private double _low = double.NegativeInfinity, _high = double.PositiveInfinity;

        /// <summary>The foot is the line's point nearest (x, y).</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Line(in HalfPlane row, double x, double y)
        {
            double shift = row.Depth(x, y) / ((row.NormalX * row.NormalX) + (row.NormalY * row.NormalY));
            (_footX, _footY) = (x - (shift * row.NormalX), y - (shift * row.NormalY));
            (_directionX, _directionY) = (-row.NormalY, row.NormalX);
        }

        public int LowRow { get; private set; }

        public int HighRow { get; private set; }

        public readonly bool IsEmpty => _low > _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Cut(in HalfPlane row, int name)
        {
            double rate = (row.NormalX * _directionX) + (row.NormalY * _directionY);
            double shortfall = -row.Depth(_footX, _footY) - Slack(row);
            if (rate > 0)
            {
                if (shortfall > rate * _low)
                {
                    (_low, LowRow) = (shortfall / rate, name);
                }
            }
            else if (rate < 0)
            {
                if (shortfall > rate * _high)
                {
                    (_high, HighRow) = (shortfall / rate, name);
                }
            }
            else if (shortfall > 0)
            {
                (_low, _high, LowRow, HighRow) = (double.PositiveInfinity, double.NegativeInfinity, name, name);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly (double X, double Y) Best(double costX, double costY)
        {
            double slope = (costX * _directionX) + (costY * _directionY);
            double t = slope > 0 || (slope == 0 && _low > 0) ? _low : slope < 0 || _high < 0 ? _high : 0;
            return (_footX + (t * _directionX), _footY + (t * _directionY));
        }
    }
}
