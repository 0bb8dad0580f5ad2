namespace RtPlanner.Tests;

/// <summary>
/// Random motions of each vehicle on random roads, judged by the validator and by <see cref="PlainValidator"/>. They must agree
/// wherever the plain measure is further from its limit than the tolerances and the sampling can explain.
/// </summary>
public class ValidatorPropertyTests
{
    private const int Count = 26, Slices = 10;

    [Fact]
    public void Agrees_with_the_plain_validator_on_the_limits()
    {
        var seen = new HashSet<(bool IsComfort, LimitKinds Kind, bool IsBroken)>();
        for (int seed = 0; seed < Checkout.Cases(1500); seed++)
        {
            var (drive, plain, _) = World(seed, roughness: 3);
            var verdict = Judge.Of(drive, plain.States);

            Compare(isComfort: false, verdict.BrokenLimits, [.. plain.VehicleShares()]);
            if (drive.Friction == 0)
            {
                Compare(isComfort: true, verdict.Discomfort, [.. plain.ComfortShares()]);
            }

            void Compare(bool isComfort, LimitKinds found, (LimitKinds Kind, double Share)[] shares)
            {
                LimitKinds Over(double share) =>
                    shares.Where(s => s.Share > share).Aggregate(LimitKinds.None, (a, s) => a | s.Kind);
                var (sure, possible) = (Over(1.04), Over(1));
                Assert.True(
                    (found & sure) == sure && (found & possible) == found,
                    $"seed {seed}: {found}, but {string.Join(" ", shares)}");
                seen.UnionWith(shares.Select(s => (isComfort, s.Kind, found.HasFlag(s.Kind))));
            }
        }

        Assert.All(seen, one => Assert.Contains(one with { IsBroken = !one.IsBroken }, seen));
    }

    [Fact]
    public void Agrees_with_the_plain_validator_on_the_road()
    {
        int departures = 0, cases = Checkout.Cases(150);
        for (int seed = 0; seed < cases; seed++)
        {
            var (drive, plain, _) = World(seed, roughness: 0.5);
            if (plain.Depth(samples: 1) < 0)
            {
                var (leaves, depth) = (Judge.Of(drive, plain.States).Departure.Leaves, plain.Depth());
                Assert.True(leaves ? depth > -0.02 : depth < 0.03, $"seed {seed}: {depth} m off the road");
                departures += leaves ? 1 : 0;
            }
        }

        Assert.InRange(departures, cases / 10, cases * 8 / 10);
    }

    [Fact]
    public void Agrees_with_the_plain_validator_on_contact()
    {
        int contacts = 0, cases = Checkout.Cases(200);
        for (int seed = 0; seed < cases; seed++)
        {
            var (drive, plain, random) = World(seed, roughness: 1);
            for (int id = 0; id < 3; id++)
            {
                AddObstacle(drive, id, plain.States[random.Next(5, Count)], random);
            }

            var (verdict, gap) = (Judge.Of(drive, plain.States), plain.Gap());

            // Between two samples of the plain validator, the bodies may come this much nearer.
            double unseen = (plain.States.Max(state => state.Speed) + 15) * Judge.Step / Slices / 2;
            Assert.True(Math.Min(verdict.Clearance, 3) <= gap + 0.001, $"seed {seed}: {gap} m against {verdict.Clearance} m");
            Assert.True(verdict.Threat.Touches ? gap < unseen : gap > 0, $"seed {seed}: the gap is {gap} m");
            bool isNamed = verdict.NearMiss.IsTooClose || verdict.Threat.IsTooClose;
            double clearance = drive.Planner.Config.Clearance;
            Assert.True(
                isNamed ? gap < clearance + unseen : gap > clearance - 0.01 || plain.Gap(samples: 1) < clearance,
                $"seed {seed}: the gap is {gap} m");
            contacts += verdict.Threat.Touches ? 1 : 0;
        }

        Assert.InRange(contacts, cases / 10, cases * 9 / 10);
    }

    /// <summary>A motion that starts straight and steady, and then wanders about a bend, further the rougher it is.</summary>
    private static (TestDrive Drive, PlainValidator Plain, Random Random) World(int seed, double roughness)
    {
        var random = new Random(seed);
        var config = Fleet.Config(Fleet.Names[seed % Fleet.Names.Length]) with { Clearance = 0.4, MaxObstacles = 8 };
        double speed = random.Between(0.3, 0.98) * Math.Min(config.MaxSpeed, 25);
        double bend = random.Between(-1, 1) * Math.Min(config.ComfortLateralAcceleration / (speed * speed), 0.03);
        var (along, across) = (Wave(config.ComfortAcceleration), Wave(config.ComfortLateralAcceleration / (speed * speed)));
        Func<double, double> Wave(double scale)
        {
            var (height, rate) = (roughness * scale * random.Between(-1, 1) * random.NextDouble(), random.Between(0.5, 5));
            return t => height * Math.Sin(rate * t);
        }

        var fine = Judge.Integrate(speed, along, t => (bend * Math.Min(2 * t, 1)) + across(t), Count, Slices);
        if (fine.Any(state => state.Speed < 0.5 || Math.Abs(state.Heading) > 1.2))
        {
            fine = Judge.Integrate(speed, _ => 0, t => bend * Math.Min(2 * t, 1), Count, Slices);
        }

        // The speed limit rises somewhere, so there is none that comes too near to be kept.
        double left = (config.Width / 2) + random.Between(0.1, 1.5), right = (config.Width / 2) + random.Between(0.1, 1.5);
        double limit = speed + random.Between(0.01, 2), rises = random.Between(0, 3 * speed);
        var path = Roads.Bends(random.Between(3, 9), 0, (20 + (speed / 4), 0), (3 * speed, bend), (30, 0))
            .Select(point => point with { Left = left, Right = right, SpeedLimit = point.X < rises ? limit : limit + 2 });
        var drive = new TestDrive([.. path], 0, config);
        if (random.Next(2) == 0)
        {
            (drive.Friction, drive.Gradient) = (random.Between(0.2, 0.9), random.Between(-0.04, 0.04));
        }

        return (drive, new PlainValidator(drive, fine, Slices), random);
    }

    /// <summary>A car that moves and turns, or a triangle that is there for a time, close to the ego at a state.</summary>
    private static void AddObstacle(TestDrive drive, int id, VehicleState meeting, Random random)
    {
        double x = meeting.X + random.Between(-4, 8), y = meeting.Y + ((random.Next(2) * 2 - 1) * random.Between(2, 9));
        double heading = random.Between(-4, 4);
        if (random.Next(3) == 0)
        {
            WorldPoint Vertex(int i) => new(x + (2 * Math.Cos(heading + (2.1 * i))), y + (2 * Math.Sin(heading + (2.1 * i))));
            double from = Math.Round(meeting.Time - random.NextDouble(), 2);
            double until = Math.Round(meeting.Time + random.NextDouble(), 2);
            drive.Areas.Add((id, from, until, [Vertex(0), Vertex(1), Vertex(2)]));
            return;
        }

        var (vx, vy, turning) = (random.Between(-10, 10), random.Between(-2, 2), random.Between(-0.5, 0.5));
        drive.Cars.Add(new Car(id, t => (x + (vx * (t - meeting.Time)), y + (vy * (t - meeting.Time)), heading + (turning * t)))
        {
            Length = random.Between(0.3, 8),
        });
    }
}
