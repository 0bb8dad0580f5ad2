namespace RtPlanner.Rig.Tests;

public class PlantTests
{
    [Fact]
    public void A_held_steering_angle_drives_the_rear_axle_round_its_circle()
    {
        var plant = new Plant(new PlanningProblem(1, 0, new Vec(Car.ToRearAxle, 0), 0, 5, YawRate: 0.25, []), 0.1, lag: 0);
        for (int step = 0; step < 100; step++)
        {
            plant.Apply(new Command(Math.Atan(Car.Wheelbase / 20), 0));
            plant.FinishStep();
        }

        Assert.InRange(Car.RearAxleOf(plant.State).DistanceTo(new Vec(20 * Math.Sin(2.5), 20 * (1 - Math.Cos(2.5)))), 0, 1e-4);
    }

    [Fact]
    public void Whatever_is_commanded_the_motion_keeps_the_cars_limits()
    {
        for (int seed = 0; seed < Checkout.Cases(200); seed++)
        {
            var random = new Random(seed);
            double step = new[] { 0.04, 0.1, 0.2, 0.5 }[seed % 4];
            double Wild(double size) => random.Next(30) == 0 ? double.NaN : size * ((2 * random.NextDouble()) - 0.8);
            var plant = new Plant(new PlanningProblem(1, 0, default, 0, 45 * random.NextDouble(), random.NextDouble(), []),
                step, lag: seed % 3 * 0.1);
            var command = default(Command);
            for (int i = 0; i < 200; i++)
            {
                var a = plant.Driven;
                plant.Apply(command = i % 10 == 0 ? new Command(Wild(2), Wild(20)) : command);
                plant.FinishStep();
                var b = plant.Driven;
                double acceleration = (b.Speed - a.Speed) / step, sideways = a.Speed * a.Speed * Math.Tan(a.Steering) / 2.57892;
                Assert.True(
                    Math.Abs(b.Steering - a.Steering) <= (0.4 * step) + 1e-12 && Math.Abs(b.Steering) <= 1.066 && b.Speed >= 0
                    && double.Hypot(acceleration, sideways) <= 11.5 && acceleration * a.Speed <= 11.5 * 7.319,
                    $"seed {seed}, step {i}");
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.15)]
    public void The_controller_closes_on_a_trajectory_that_is_never_renewed(double lag)
    {
        const double Radius = 50;
        static VehicleState OnCircle(double time)
        {
            double angle = ((8 * time) + (0.25 * time * time)) / Radius;
            return new()
            {
                Time = time,
                X = Radius * Math.Sin(angle),
                Y = Radius * (1 - Math.Cos(angle)),
                Heading = angle,
                Curvature = 1 / Radius,
                Speed = 8 + (0.5 * time),
            };
        }

        var (plant, controller) =
            (new Plant(new PlanningProblem(1, 0, new Vec(0.5, -0.7), 0.05, 7.5, 0, []), 0.1, lag), new Controller(0.1, lag));
        controller.Follow([.. Enumerable.Range(0, 81).Select(i => OnCircle(i / 10.0))]);
        Roll(plant, controller, 75);
        Assert.InRange(Car.RearAxleOf(plant.State).DistanceTo(Car.RearAxleOf(OnCircle(7.5))), 0, 0.03);

        Roll(plant, controller, 60);
        Assert.Equal(0, plant.State.Speed, 1e-6);
    }

    private static void Roll(Plant plant, Controller controller, int steps)
    {
        for (int i = 0; i < steps; i++)
        {
            plant.Apply(controller.Steer(plant.State));
            plant.FinishStep();
        }
    }
}
