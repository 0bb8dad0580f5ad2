namespace RtPlanner.Tests;

/// <summary>Checks a plan against a scene from its controls and sides alone, with none of the planner's code.</summary>
internal sealed class SceneJudge(SceneSample scene, ScenePlanner planner)
{
    private const double Tolerance = 1e-5;

    private readonly double[] _controls = planner.Controls.ToArray();
    private readonly Side[] _sides = planner.Sides.ToArray();

    /// <summary>
    /// Whether a point of the road lies in all the half-planes, each widened by a micrometre: clips each stretch of it.
    /// </summary>
    public static bool IsOpen(RoadStation[] road, HalfPlane[] planes)
    {
        RoadStation[] stations =
            [road[0] with { S = Math.Min(-1e4, road[0].S) }, .. road, road[^1] with { S = Math.Max(1e4, road[^1].S) }];
        return stations.Zip(stations.Skip(1)).Any(pair => planes.Aggregate(
            (List<(double S, double R)>)[(pair.First.S, pair.First.Right), (pair.Second.S, pair.Second.Right),
                (pair.Second.S, pair.Second.Left), (pair.First.S, pair.First.Left)],
            Clip).Count > 0);
    }

    /// <summary>Asserts that the plan is valid, and that its cost and margin are as reported.</summary>
    public void Check(in SearchResult result)
    {
        var (limits, weights, cost) = (scene.Limits, scene.Weights, 0.0);
        for (int p = 0; p < scene.Steps; p++)
        {
            var (along, across, state) = (_controls[2 * p], _controls[(2 * p) + 1], At((p + 1) * scene.Step));
            double excess = new[]
            {
                along - limits.MaxAccel, limits.MinAccel - along, Math.Abs(across) - limits.MaxLateralAccel,
                state.Speed - limits.MaxSpeed,
                limits.MinSpeed - state.Speed, Math.Abs(state.LateralSpeed) - (limits.MaxSlope * state.Speed),
            }.Max();
            Assert.True(excess <= Tolerance, $"{scene.Name}: a limit is broken by {excess} in interval {p}");
            cost += (weights.Speed * Math.Pow(state.Speed - scene.Target.Speed, 2))
                + (weights.LateralSpeed * Math.Pow(state.LateralSpeed, 2))
                + (weights.Offset * Math.Pow(state.R - scene.Target.Offset, 2)) + (weights.Accel * along * along)
                    + (weights.LateralAccel * across * across);
        }

        Assert.True(Math.Abs(cost - result.Cost) <= 1e-6 * (1 + cost), $"{scene.Name}: costs {cost}, not {result.Cost}");
        double margin = Margin();
        Assert.True(margin == result.Margin || Math.Abs(margin - result.Margin) < 1e-9,
            $"{scene.Name}: the margin is {margin}, not {result.Margin}");
        Assert.True(margin >= scene.MinMargin - 1e-9, $"{scene.Name}: the margin is only {margin}");
        CheckClear(scene.Step / 8);
    }

    /// <summary>Asserts that the ego is on the road and on its side of every obstacle, every so many seconds.</summary>
    public void CheckClear(double period)
    {
        for (double t = 0; t <= scene.Steps * scene.Step; t += period)
        {
            var (s, r, _, _) = At(t);
            int next = Math.Clamp(Array.FindLastIndex(scene.Road, station => station.S <= s) + 1, 1, scene.Road.Length - 1);
            var (a, b) = (scene.Road[next - 1], scene.Road[next]);
            double share = Math.Clamp((s - a.S) / (b.S - a.S), 0, 1);
            double depth = Math.Min(r - double.Lerp(a.Right, b.Right, share), double.Lerp(a.Left, b.Left, share) - r);
            for (int o = 0; o < scene.Obstacles.Length; o++)
            {
                depth = Math.Min(depth, Plane(o, Math.Min(scene.Steps - 1, (int)(t / scene.Step)), t / scene.Step).Depth(s, r));
            }

            if (depth < -Tolerance)
            {
                Assert.Fail($"{scene.Name}: {-depth} m off the road or into an obstacle at {t} s");
            }
        }
    }

    private static List<(double S, double R)> Clip(List<(double S, double R)> polygon, HalfPlane plane)
    {
        var kept = new List<(double S, double R)>();
        for (int i = 0; i < polygon.Count; i++)
        {
            var (from, to) = (polygon[i], polygon[(i + 1) % polygon.Count]);
            double here = plane.Depth(from.S, from.R) + 1e-6, there = plane.Depth(to.S, to.R) + 1e-6;
            kept.AddRange(here >= 0 ? [from] : []);
            kept.AddRange((here >= 0) != (there >= 0)
                ? [(double.Lerp(from.S, to.S, here / (here - there)), double.Lerp(from.R, to.R, here / (here - there)))] : []);
        }

        return kept;
    }

    private SceneState At(double time)
    {
        var (s, r, speed, lateral) = scene.Ego;
        for (int p = 0; p < scene.Steps; p++)
        {
            double t = Math.Clamp(time - (p * scene.Step), 0, scene.Step), along = _controls[2 * p];
            double across = _controls[(2 * p) + 1];
            (s, r, speed, lateral) = (s + (t * speed) + (t * t * along / 2), r + (t * lateral) + (t * t * across / 2),
                speed + (t * along), lateral + (t * across));
        }

        return new SceneState(s, r, speed, lateral);
    }

    /// <summary>The half-plane of an obstacle's side in an interval, at a time counted in steps.</summary>
    private HalfPlane Plane(int o, int interval, double steps)
    {
        var (obstacle, side, p) =
            (scene.Obstacles[o], (int)_sides[(o * scene.Steps) + interval], Math.Min(scene.Steps - 1, (int)steps));
        var (from, to) = (scene.Centres[(o * (scene.Steps + 1)) + p], scene.Centres[(o * (scene.Steps + 1)) + p + 1]);
        var (sin, cos) = Math.SinCos(obstacle.Heading + (side * Math.PI / 2));
        return new(cos, sin, (cos * double.Lerp(from.S, to.S, steps - p)) + (sin * double.Lerp(from.R, to.R, steps - p))
            + (side % 2 == 0 ? obstacle.HalfLength : obstacle.HalfWidth));
    }

    private double Margin()
    {
        int[] obstacles = [.. Enumerable.Range(0, scene.Obstacles.Length)];
        return (from p in Enumerable.Range(1, scene.Steps - 1)
                where obstacles.Any(o => _sides[(o * scene.Steps) + p] != _sides[(o * scene.Steps) + p - 1])
                from q in Enumerable.Range(p + 1, scene.Steps - p)
                where !IsOpen(scene.Road, [.. obstacles.SelectMany(o => new[] { Plane(o, p - 1, q), Plane(o, p, q) })])
                select (q - 1 - p) * scene.Step).DefaultIfEmpty(double.PositiveInfinity).Min();
    }
}
