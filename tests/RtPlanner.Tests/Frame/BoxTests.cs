namespace RtPlanner.Tests;

public class BoxTests
{
    /// <summary>The body is set down on a fine grid of stations and offsets, and tested with the tests' own geometry.</summary>
    [Fact]
    public void The_box_of_a_parked_car_holds_the_places_where_the_body_touches_it_and_little_more()
    {
        for (int seed = 0; seed < Checkout.Cases(40); seed++)
        {
            var random = new Random(seed);
            double curvature = seed % 4 == 0 ? 0 : random.Between(-0.03, 0.03), along = random.Between(25, 45);
            var drive = new TestDrive(Roads.Bends(1, 2, (20, 0), (90, curvature), (100, 0)), 8);
            drive.Plan();
            var (x, y, heading) = PoseAt(drive, along, random.Between(-1, 4));
            var car = new Car(1, _ => (x, y, heading)) { Length = random.Between(1, 8), Width = random.Between(0.8, 2.5) };
            drive.Planner.Reset();
            drive.Cars.Add(car);
            drive.Plan();

            var touching = (
                from s in Enumerable.Range(0, 120).Select(i => along - 12 + (0.2 * i))
                from r in Enumerable.Range(0, 130).Select(i => -5 + (0.1 * i))
                let pose = PoseAt(drive, s, r)
                let body = drive.BodyAt(new VehicleState { X = pose.X, Y = pose.Y, Heading = pose.Heading })
                where Car.Distance(body, car.CornersAt(0)) == 0
                select (S: s, R: r)).ToList();

            var box = drive.Planner.View.BoxAt(0, 1);
            double[] across = [touching.Min(p => p.R) - box.Right, box.Left - touching.Max(p => p.R)];
            double[] lengthwise = [touching.Min(p => p.S) - box.Rear, box.Front - touching.Max(p => p.S)];
            Assert.True(across.All(spare => spare is > -0.05 and < 0.3) && lengthwise.All(spare => spare is > -0.3 and < 1),
                $"seed {seed}: {string.Join(' ', across.Concat(lengthwise))}");
        }
    }

    private static (double X, double Y, double Heading) PoseAt(TestDrive drive, double station, double offset)
    {
        var view = drive.Planner.View;
        var here = view.ToWorld(new FrenetPoint(station, offset));
        var ahead = view.ToWorld(new FrenetPoint(station + 0.01, offset));
        return (here.X, here.Y, Math.Atan2(ahead.Y - here.Y, ahead.X - here.X));
    }
}
