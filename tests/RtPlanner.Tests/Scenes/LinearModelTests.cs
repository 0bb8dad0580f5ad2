namespace RtPlanner.Tests;

public class LinearModelTests
{
    private readonly ScenePlanner _planner =
        SceneSample.NewPlanner(ScenePlannerConfig.Default with { MaxSteps = 20, MaxModelStates = 5, MaxModelRows = 5 });

    [Fact]
    public void The_papers_matrices_give_the_built_in_models_optimum_also_with_mixed_controls()
    {
        foreach (var scene in SceneFamilies.All(6))
        {
            double expected = scene.SolveWith(_planner).Search.Cost;
            double constant = scene.Steps * (Math.Pow(scene.Target.Speed, 2) + Math.Pow(scene.Target.Offset, 2));
            foreach (double angle in (double[])[0, 0.7])
            {
                double cost = Solve(scene, DoubleIntegrator(scene, angle)).Cost + constant;
                Assert.True(cost == expected || Math.Abs(cost - expected) < 1e-6 * (1 + expected),
                    $"{scene.Name}: {cost} for {expected}");
            }
        }
    }

    [Fact]
    public void A_cost_that_is_only_linear_goes_as_far_as_the_limits_allow()
    {
        var scene = new SceneSample { Steps = 8 };
        var result = Solve(scene, DoubleIntegrator(scene, 0) with { Q = new double[36], L = [-1, 0, 0, 0, 0, 0] });

        Assert.Equal(SearchStatus.Optimal, result.Status);
        Assert.Equal(-Enumerable.Range(1, 8).Sum(p => (15 * 0.5 * p) + (1.5 * 0.25 * p * p)), result.Cost, 3);
    }

    [Fact]
    public void A_cross_term_is_minimised_as_its_closed_form_says()
    {
        // (u_s − u_r − 1)² + u_r² less its constant, with no cost on the state, is least at u = (1, 0).
        var scene = new SceneSample { Steps = 3 };
        double[] q = new double[36];
        (q[28], q[29], q[34], q[35]) = (2, -2, -2, 4);
        var result = Solve(scene, DoubleIntegrator(scene, 0) with { Q = q, L = [0, 0, 0, 0, -2, 2] });

        Assert.Equal(-3, result.Cost, 9);
        Assert.Equal([1, 0, 1, 0, 1, 0], _planner.Controls.ToArray().Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void A_drive_that_lags_follows_its_own_dynamics_and_polyhedron_and_stops_behind_a_wall()
    {
        var scene = new SceneSample().With(1, 20, 0, _ => new(41, 0));
        double[] q = new double[49];
        (q[8], q[16], q[24], q[40], q[48]) = (2, 2, 2, 1, 1);
        var model = new Matrices(
            Start: [0, 0, 15, 0, 0],
            A: [1, 0, 0.5, 0, 0.125, 0, 1, 0, 0.5, 0, 0, 0, 1, 0, 0.5, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0.4],
            B: [0, 0, 0, 0.125, 0, 0, 0, 0.5, 0.6, 0],
            Rows: [1, 2, 1, -2, -1, 2, -1, -2, 0, 0], Bounds: [3, 3, 6, 6, 0], q, L: [0, 0, -30, 0, 0, 0, 0]);

        Assert.Equal(SearchStatus.Optimal, Solve(scene, model).Status);
        double[] x = model.Start;
        foreach (var (u, next) in _planner.Controls.ToArray().Chunk(2).Zip(_planner.States.ToArray().Chunk(5).Skip(1)))
        {
            x = [.. Enumerable.Range(0, 5).Select(i => x.Select((value, j) => model.A[(5 * i) + j] * value).Sum()
                + (model.B[2 * i] * u[0]) + (model.B[(2 * i) + 1] * u[1]))];
            Assert.Equal(x, next, (a, b) => Math.Abs(a - b) < 1e-7);
            Assert.InRange(u[0], -6 + (2 * Math.Abs(u[1])) - 1e-6, 3 - (2 * Math.Abs(u[1])) + 1e-6);
        }

        Assert.Equal(40, x[0], 5);
    }

    [Fact]
    public void A_bad_model_is_named()
    {
        var scene = new SceneSample();
        var good = DoubleIntegrator(scene, 0);
        (string Start, Matrices Model)[] models =
        [
            ("model.states is 3", good with { Start = [0, 0, 0] }),
            ("model.start has 6 entries, but maxModelStates is 5", good with { Start = new double[6] }),
            ("model.a has 3 entries, but must have 16", good with { A = [1, 2, 3] }),
            ("model.l[2] is NaN", good with { L = [0, 0, double.NaN, 0, 0, 0] }),
            ("model.q has a negative eigenvalue", good with { Q = [.. good.Q.Select(value => -value)] }),
            ("the model's cost over 16 steps is beyond", good with { A = [.. good.A.Select(value => value * 1e12)] }),
        ];

        Assert.All(models, bad => Assert.StartsWith(
            bad.Start, _planner.Solve(With(scene, bad.Model), default, out _).ToString(), StringComparison.Ordinal));
        Assert.Equal(SearchStatus.Optimal, scene.SolveWith(_planner).Search.Status);
    }

    /// <summary>The scene's own model, with its controls turned by an angle so that both axes depend on both.</summary>
    private static Matrices DoubleIntegrator(SceneSample scene, double angle)
    {
        var ((sin, cos), t, limits, weights) = (Math.SinCos(angle), scene.Step, scene.Limits, scene.Weights);
        double[] q = new double[36];
        (q[7], q[14], q[21], q[28], q[35]) =
            (2 * weights.Offset, 2 * weights.Speed, 2 * weights.LateralSpeed, 2 * weights.Accel, 2 * weights.Accel);
        return new(
            [scene.Ego.S, scene.Ego.R, scene.Ego.Speed, scene.Ego.LateralSpeed],
            [1, 0, t, 0, 0, 1, 0, t, 0, 0, 1, 0, 0, 0, 0, 1],
            [t * t / 2 * cos, -t * t / 2 * sin, t * t / 2 * sin, t * t / 2 * cos, t * cos, -t * sin, t * sin, t * cos],
            [cos, -sin, -cos, sin, sin, cos, -sin, -cos],
            [limits.MaxAccel, -limits.MinAccel, limits.MaxLateralAccel, limits.MaxLateralAccel],
            q, [0, -2 * weights.Offset * scene.Target.Offset, -2 * weights.Speed * scene.Target.Speed, 0, 0, 0]);
    }

    private static Scene With(SceneSample scene, Matrices model) => scene.Scene with
    {
        Model = new LinearModel
        {
            States = model.Start.Length,
            Controls = 2,
            Start = model.Start,
            A = model.A,
            B = model.B,
            ControlRows = model.Rows,
            ControlBounds = model.Bounds,
            Q = model.Q,
            L = model.L,
        },
    };

    private SearchResult Solve(SceneSample scene, Matrices model)
    {
        _planner.Solve(With(scene, model), default, out var result).Succeeds();
        return result.Search;
    }

    private sealed record Matrices(
        double[] Start, double[] A, double[] B, double[] Rows, double[] Bounds, double[] Q, double[] L);
}
