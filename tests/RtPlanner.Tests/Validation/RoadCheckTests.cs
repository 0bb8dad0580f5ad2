namespace RtPlanner.Tests;

public class RoadCheckTests
{
    private const double Room = 1.75 - Judge.HalfWidth;

    [Theory]
    [InlineData(0.02, false)]
    [InlineData(0.03, true)]
    [InlineData(-0.03, true)]
    public void A_road_that_narrows_is_left_on_either_side(double depth, bool leaves)
    {
        var wide = Roads.Straight()[0];
        var narrow = depth > 0 ? wide with { Left = Judge.HalfWidth - depth } : wide with { Right = Judge.HalfWidth + depth };
        var drive = new TestDrive([wide, wide with { X = 20 }, narrow with { X = 30 }, narrow with { X = 200 }], 0);

        Assert.Equal(leaves, Judge.Of(drive, Judge.Cruise(10)).Departure.Leaves);
    }

    [Theory]
    [InlineData(0.02, false)]
    [InlineData(0.03, true)]
    public void A_short_notch_in_the_edge_is_found_though_no_state_has_the_body_beside_it(double depth, bool leaves)
    {
        // At 50 m/s the states are 5 m apart, and the body is 4.5 m long.
        var wide = Roads.Straight()[0];
        var drive = new TestDrive(
            [wide, wide with { X = 53.8 }, wide with { X = 53.9, Left = Judge.HalfWidth - depth }, wide with { X = 54 },
            wide with { X = 600 }], 0);

        Assert.Equal(leaves, Judge.Of(drive, Judge.Cruise(50)).Departure.Leaves);
    }

    [Theory]
    [InlineData(53.66, false)]
    [InlineData(53.64, true)]
    public void The_road_ends_at_its_last_point(double end, bool leaves) =>
        Assert.Equal(leaves, Judge.Of(new TestDrive(Roads.Straight(end), 0), Judge.Cruise(10)).Departure.Leaves);

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.35, true)]
    public void A_start_off_the_road_may_swing_a_little_further_out(double further, bool leaves)
    {
        var states = Judge.Cruise(10, Room + 0.2);
        var wide = Roads.Straight()[0];
        var drive = new TestDrive([wide, wide with { X = 10 }, wide with { X = 20, Left = 1.75 - further }, wide with { X = 30 },
            wide with { X = 200 }], 0);

        Assert.Equal(leaves, Judge.Of(drive, states).Departure.Leaves);
    }

    [Fact]
    public void A_start_off_the_road_is_held_to_the_edge_once_it_is_back()
    {
        var wide = Roads.Straight()[0] with { Left = 3 };
        var drive = new TestDrive(
            [wide with { Left = 1.75 }, wide with { X = 4, Left = 1.75 }, wide with { X = 6 }, wide with { X = 40 },
            wide with { X = 45, Left = 1.85 }, wide with { X = 200, Left = 1.85 }], 0);

        Assert.Equal(0.075, Judge.Of(drive, Judge.Cruise(10, Room + 0.2)).Departure.Depth, 1e-6);
    }

    [Fact]
    public void Agrees_with_fine_sampling_of_the_flanks_in_a_bend()
    {
        int departures = 0, cases = Checkout.Cases(60);
        for (int seed = 0; seed < cases; seed++)
        {
            // The body circles a little outside or inside a bend that the map gives by few points.
            var random = new Random(seed);
            var (bend, speed, offset) =
                (random.Between(0.01, 0.06), random.Between(3, 10), random.Between(0.6, 1.05) * ((seed % 2 * 2) - 1));
            var road = Roads.Bends(random.Between(2, 9), 0, (30, 0), (80, bend), (50, 0));
            var drive = new TestDrive(road, 0);
            VehicleState At(double t)
            {
                double radius = (1 / bend) - offset, turn = Math.Max((speed * t) - 10, 0) / radius;
                return new VehicleState
                {
                    X = Math.Min(speed * t, 10) + (radius * Math.Sin(turn)),
                    Y = (1 / bend) - (radius * Math.Cos(turn)),
                    Heading = turn,
                    Curvature = turn > 0 ? 1 / radius : 0,
                    Speed = speed,
                };
            }

            double depth = Enumerable.Range(0, 501).Max(k => DepthOf(drive, At(0.01 * k)));
            if (DepthOf(drive, At(0)) < 0)
            {
                bool leaves = Judge.Of(drive, Judge.States(At)).Departure.Leaves;
                Assert.True(leaves ? depth > 0 : depth < 0.03, $"seed {seed}: {depth} m off the road");
                departures += leaves ? 1 : 0;
            }
        }

        Assert.InRange(departures, cases / 10, cases * 7 / 10);
    }

    private static double DepthOf(TestDrive drive, VehicleState state)
    {
        var corners = drive.BodyAt(state);
        return new[] { (corners[0], corners[1]), (corners[3], corners[2]) }.Max(flank => Enumerable.Range(0, 9).Max(i =>
            Math.Abs(Roads.Against(
                drive.Path, double.Lerp(flank.Item1.X, flank.Item2.X, i / 8.0),
                double.Lerp(flank.Item1.Y, flank.Item2.Y, i / 8.0)).Offset))) - 1.75;
    }
}
