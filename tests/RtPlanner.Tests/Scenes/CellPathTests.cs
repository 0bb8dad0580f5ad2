namespace RtPlanner.Tests;

public class CellPathTests
{
    private readonly ScenePlanner _planner = SceneSample.NewPlanner();

    [Fact]
    public void The_path_that_the_optimum_takes_has_the_optimum_as_its_best_trajectory()
    {
        foreach (var scene in new[] { SceneFamilies.Paper, SceneFamilies.Paper with { MinMargin = 1 } })
        {
            var partition = Load(scene);
            double optimum = scene.SolveWith(_planner).Search.Cost;
            int[] path = [.. CellsPassed(scene, partition).Select(cells => cells[0])];

            Assert.Equal(optimum, Along(scene, partition, path).Cost, 6);
        }
    }

    [Fact]
    public void Staying_behind_costs_what_a_road_too_narrow_to_pass_on_does()
    {
        var scene = SceneFamilies.Paper;
        var partition = Load(scene);
        int[] path = [.. Enumerable.Repeat(partition.Cell("br"), scene.Steps + 1)];
        var result = Along(scene, partition, path);

        new SceneJudge(scene, _planner).Check(result);
        Assert.All(CellsPassed(scene, partition), cells => Assert.Contains(path[0], cells));
        Assert.Equal((scene with { Road = SceneSample.Straight(-0.5, 0.5) }).SolveWith(_planner).Search.Cost, result.Cost, 6);
    }

    [Fact]
    public void A_path_that_the_ego_cannot_drive_is_infeasible_and_a_wrong_one_is_an_error()
    {
        var scene = SceneFamilies.Paper;
        var partition = Load(scene);
        int[] path = [partition.Cell("br"), .. Enumerable.Repeat(partition.Cell("fr"), scene.Steps)];
        string Refusal(Partition cells, int[] wrong) => _planner.SolveAlong(scene.Scene, cells, wrong, default, out _).ToString();

        Assert.Equal(SearchStatus.Infeasible, Along(scene, partition, path).Status);
        Assert.StartsWith("path has 10 entries, but needs 11", Refusal(partition, path[1..]), StringComparison.Ordinal);
        Assert.StartsWith("path[0] is 99", Refusal(partition, [99]), StringComparison.Ordinal);
        Assert.StartsWith("partition was never created", Refusal(default, path), StringComparison.Ordinal);
        var other = Load(scene.WithCar(90, 0, 0));
        Assert.StartsWith("partition holds 3 obstacles", Refusal(other, [other.Cell("brb")]), StringComparison.Ordinal);
    }

    private static Partition Load(SceneSample scene)
    {
        Partition.MemorySize(PartitionConfig.Default, out long size);
        Partition.Create(PartitionConfig.Default, Workspace.Allocate(size), out var partition).Succeeds();
        partition.Load(scene.Scene.Traffic).Succeeds();
        return partition;
    }

    private int[][] CellsPassed(SceneSample scene, Partition partition) =>
        [.. _planner.States.ToArray().Chunk(4)
            .Select((state, p) => partition.Locate(new FrenetPoint(state[0], state[1]), p * scene.Step))];

    private SearchResult Along(SceneSample scene, Partition partition, int[] path)
    {
        _planner.SolveAlong(scene.Scene, partition, path, default, out var result).Succeeds();
        return result.Search;
    }
}
