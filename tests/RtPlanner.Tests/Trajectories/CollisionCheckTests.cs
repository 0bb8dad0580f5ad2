namespace RtPlanner.Tests;

public class CollisionCheckTests
{
    [Fact]
    public void Finds_a_crossing_that_lies_wholly_between_two_states()
    {
        var drive = new TestDrive(Roads.Straight(), 0);
        drive.Cars.Add(new Car(1, t => (1, 80 * (t - 0.25), Math.PI / 2)) { Length = 1, Width = 1 });

        var contact = Check(drive, [.. Enumerable.Range(0, 6).Select(k => new VehicleState { Time = 0.1 * k })]);

        Assert.Equal(0, contact.Obstacle);
        Assert.Equal(0.2, contact.Time, 1e-9);
        Assert.Equal(80, contact.ClosingSpeed, 1e-6);
    }

    [Fact]
    public void Agrees_with_fine_sampling_of_edge_distances()
    {
        int collisions = 0, cases = Checkout.Cases(300);
        var drive = new TestDrive(Roads.Straight(), 0);
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            var (x, y, vx, vy) = (random.Between(-8, 12), random.Between(-8, 8), random.Between(-15, 15), random.Between(-15, 15));
            var (heading, turning, speed, yaw) =
                (random.Between(-4, 4), random.Between(-1, 1), random.Between(0, 15), random.Between(-0.5, 0.5));
            var car = new Car(1, t => (x + (vx * t), y + (vy * t), heading + (turning * t))) { Length = random.Between(0.3, 10) };
            drive.Cars.Clear();
            drive.Cars.Add(car);
            VehicleState At(double t) => new() { Time = t, X = speed * t, Heading = yaw * t };

            var contact = Check(drive, [.. Enumerable.Range(0, 6).Select(k => At(0.1 * k))]);

            double least = Enumerable.Range(0, 501).Min(k => Car.Distance(drive.BodyAt(At(0.001 * k)), car.CornersAt(0.001 * k)));
            Assert.True(contact.Collides ? least < 0.25 : least > 0 && least >= Math.Min(contact.Clearance, 3) - 2e-3,
                $"seed {seed}: {least} m against {contact}");
            collisions += contact.Collides ? 1 : 0;
        }

        Assert.InRange(collisions, cases / 10, cases * 9 / 10);
    }

    private static Contact Check(TestDrive drive, VehicleState[] trajectory)
    {
        var memory = Workspace.Allocate(4096);
        var (arena, budget) = (new Arena(memory, memory.Size), Budget.Unlimited);
        var (contact, _) = new CollisionCheck(ref arena, trajectory.Length).Run(
            trajectory, drive.Planner.Config.Body, drive.Situation.Predictions, 0, default, ref budget);
        GC.KeepAlive(memory.Owner);
        return contact;
    }
}
