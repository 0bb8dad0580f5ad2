namespace RtPlanner.Rig.Tests;

/// <summary>The faults are as large as the flags say. Bounds on counts are about four standard deviations.</summary>
public class FaultTests
{
    private const int Count = 10_000;

    private static readonly byte[][] Sent = [.. Enumerable.Range(0, Count).Select(number => BitConverter.GetBytes(number))];

    [Fact]
    public void Loss_and_duplication_take_their_share()
    {
        Assert.InRange(Channel(new() { Loss = 0.1 }).Receive(0).Count, 8880, 9120);
        Assert.InRange(Channel(new() { Duplicate = 0.1 }).Receive(0).Count, 10_880, 11_120);
    }

    [Fact]
    public void Corruption_changes_its_share() =>
        Assert.InRange(
            Channel(new() { Corrupt = 0.1 }).Receive(0).Zip(Sent).Count(pair => !pair.First.SequenceEqual(pair.Second)), 880, 1120);

    [Fact]
    public void Reordering_loses_nothing()
    {
        int[] arrived = [.. Channel(new() { Reorder = 0.1 }).Receive(0).Select(datagram => BitConverter.ToInt32(datagram))];

        Assert.Equal(Enumerable.Range(0, Count), arrived.Order());
        Assert.InRange(arrived.Zip(arrived[1..]).Count(pair => pair.First > pair.Second), 800, 1120);
    }

    [Fact]
    public void Nothing_arrives_before_the_delay_and_the_late_arrive_after_it()
    {
        var channel = Channel(new() { Delay = 0.1, Late = 0.1 });

        var (early, onTime, late) = (channel.Receive(99_999).Count, channel.Receive(100_000).Count, channel.Receive(400_000).Count);

        Assert.Equal((0, Count), (early, onTime + late));
        Assert.InRange(late, 880, 1120);
    }

    [Fact]
    public void Traffic_is_misplaced_and_missed_as_asked()
    {
        var sensors = new FaultySensors(new() { Noise = 0.1, Flicker = 0.2 }, new Random(1));
        var request = new Request();
        for (int id = 0; id < Count; id++)
        {
            request.States.AddRange([default, new PredictedState { Time = 1 }]);
            request.EndStates(id, 2 * id, default);
        }

        sensors.Perceive(request);

        Assert.InRange(request.Obstacles.Count, 7840, 8160);
        Assert.Equal(2 * request.Obstacles.Count, request.States.Count);
        Assert.Equal(0.1, Math.Sqrt(request.Obstacles.Average(obstacle => Math.Pow(request.States[obstacle.First].Y, 2))), 0.004);
        Assert.All(
            request.Obstacles, obstacle => Assert.Equal(request.States[obstacle.First].X, request.States[obstacle.First + 1].X));
    }

    [Fact]
    public void The_estimator_follows_a_circle_more_closely_than_its_measurements()
    {
        const double Radius = 50, Speed = 10, Noise = 0.1;
        var sensors = new FaultySensors(new() { Noise = Noise }, new Random(1));

        double[] errors =
        [
            .. from step in Enumerable.Range(0, 2000)
               let angle = step * 0.1 * Speed / Radius
               let truth = new VehicleState { Time = step * 0.1, X = Radius * Math.Sin(angle), Y = -Radius * Math.Cos(angle),
                   Heading = angle, Curvature = 1 / Radius, Speed = Speed }
               select sensors.Measure(truth).X - truth.X,
        ];

        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.1 * Noise, 0.4 * Noise);
    }

    private static FaultyChannel Channel(FaultSettings faults)
    {
        var channel = new FaultyChannel(faults, new Random(1));
        channel.Send(Sent, 0);
        return channel;
    }
}
