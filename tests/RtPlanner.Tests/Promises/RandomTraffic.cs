namespace RtPlanner.Tests.Promises;

/// <summary>Draws the road users around the ego's start, and side rules for some of them.</summary>
internal sealed class RandomTraffic(Random random, World world, Lanes lanes)
{
    /// <summary>The ids of a row of vehicles are this far apart, so that they meet no others.</summary>
    private const int IdSpacing = 100;

    /// <summary>Seconds.</summary>
    private const double LaneChangeTime = 3.5;

    private readonly List<SideRule> _rules = [];

    public (Future[] Futures, SideRule[] Rules) Draw()
    {
        Func<int, Future[]>[] roles = lanes.Taper is not null ? [ThroughTraffic] :
        [
            Parked, Parked, RoadWorks, Leader, Leader, Neighbour, Oncoming, Crossing, Crossing, Crossing, Follower, Overtaker,
            Queue, Bystander, WrongWay,
        ];
        int users = lanes.Taper is not null ? 1 : random.GetItems<int>([0, 1, 2, 3, 5, 8, 12], 1)[0];
        List<Future> futures = [];
        for (int id = 0; id < users; id++)
        {
            var drawn = roles[random.Next(roles.Length)](id);
            double uncertainty = random.Chance(0.4) ? random.Between(0.05, 0.5) : 0;
            double noticed = random.Chance(0.12) ? random.Between(0.5, 4) : 0;
            if (drawn.All(future => LeavesTimeToReact(future) && futures.All(other => future.At(0).GapTo(other.At(0)) > 0)))
            {
                futures.AddRange(
                    drawn.Select(future => future with { Uncertainty = uncertainty, Known = (noticed, future.Known.Until) }));
            }
        }

        return ([.. futures], [.. _rules]);
    }

    /// <summary>The share of a lane change that is still to come, some time after it began.</summary>
    private static double LeftOfChange(double time) => (1 + Math.Cos(Math.PI * Math.Clamp(time / LaneChangeTime, 0, 1))) / 2;

    private bool LeavesTimeToReact(Future future) => Enumerable.Range(0, 16).Select(tenth => tenth / 10.0).All(time =>
        OrientedBox.BodyOf(world.Config, world.Road.At(world.StartStation + (world.Start.Speed * time), lanes.StartOffset))
            .GapTo(future.At(time)) > 0.6);

    private double Ahead(double leastSeconds, double mostSeconds) =>
        world.StartStation + world.Nose + 4 + (random.Between(leastSeconds, mostSeconds) * lanes.Speed);

    private Future[] Parked(int id)
    {
        double offset = random.Chance(0.25) ? random.Around(0.7)
            : random.Chance(0.7) ? -(lanes.Width / 2) + random.Around(0.9) : lanes.LeftEdge + random.Around(0.9);
        MaybeRule(id, random.Chance(0.5) ? Side.Left : Side.Right, SideRuleKind.Forbid);
        var pose = world.Road.At(Ahead(1.5, 9), offset);
        pose = pose with { Heading = pose.Heading + random.Around(0.15) };
        return [new Future(id, ObstacleKind.Fixed, 4.6, 1.85, [pose]) { Type = ObstacleType.Parked }];
    }

    /// <summary>Vehicles that stand in the ego's lane, often beyond the horizon.</summary>
    private Future[] Queue(int id)
    {
        double tail = Ahead(0, 11) + Brakes.Comfortable(world.Config).ShortestStop(world.Start.Speed);
        var kind = random.Chance(0.5) ? ObstacleKind.Fixed : ObstacleKind.Moving;
        return
        [
            .. from place in Enumerable.Range(0, random.Next(1, 5))
               let offset = random.Around(0.3)
               let poses = Trace(_ => (tail + (7.5 * place), offset))
               select new Future(id + (IdSpacing * place), kind, 4.6, 1.85, poses) { Type = ObstacleType.Vehicle },
        ];
    }

    /// <summary>A stream in the lane that the ego has to join.</summary>
    private Future[] ThroughTraffic(int id)
    {
        double speed = lanes.Speed * random.Between(0.75, 1), spacing = 12 + (speed * random.Between(0.8, 4));
        double first = Ahead(0, 3);
        bool hasPriority = random.Chance(0.6);
        return
        [
            .. from place in Enumerable.Range(0, 8)
               let start = first - (spacing * place)
               select Vehicle(id + (IdSpacing * place), time => (start + (speed * time), 0)) with { HasPriority = hasPriority },
        ];
    }

    /// <summary>A faster vehicle behind the ego, which moves to the next lane before it gets there.</summary>
    private Future[] Overtaker(int id)
    {
        double faster = random.Between(3, 9), speed = world.Start.Speed + faster, leavesAt = random.Between(0, 2);
        double station = world.StartStation - (faster * (leavesAt + LaneChangeTime)) - random.Between(10, 25);
        var overtaker = Vehicle(id, time => (station + (speed * time), lanes.Width * (1 - LeftOfChange(time - leavesAt))));
        return lanes.Left > (lanes.Oncoming ? 1 : 0) ? [overtaker] : Follower(id);
    }

    /// <summary>A vehicle that comes towards the ego in its lane, and would not reach one that stops within the drive.</summary>
    private Future[] WrongWay(int id)
    {
        double speed = random.Between(2, 7), stop = Brakes.Comfortable(world.Config).SureStop(world.Start);
        double station = Ahead(2, 7) + stop + (speed * (World.Duration + World.Foresight));
        return [Vehicle(id, time => (station - (speed * time), 0))];
    }

    /// <summary>Someone who stands at the road's edge, or walks along it.</summary>
    private Future[] Bystander(int id)
    {
        double station = Ahead(2, 8), offset = -lanes.RightEdge + random.Around(0.6);
        double speed = random.Chance(0.5) ? 0 : random.Around(1.6);
        return [Person(id, random.Chance(0.7), time => (station + (speed * time), offset))];
    }

    private Future[] RoadWorks(int id) =>
    [
        new Future(id, ObstacleKind.Occupancy, random.Between(1, 12), random.Between(1, 3),
            [world.Road.At(Ahead(2, 9), -(lanes.Width / 2) - random.Between(0, 1))]),
    ];

    /// <summary>A slower vehicle in the ego's lane, which may brake to a stop, in one future or in its only one.</summary>
    private Future[] Leader(int id)
    {
        double station = Ahead(1, 5), speed = lanes.Speed * random.Between(0.25, 0.95), offset = random.Around(0.3);
        double brakesAt = random.Between(0, 6), braking = random.Between(1, 5);
        var steady = Vehicle(id, time => (station + (speed * time), offset));
        var stopping = steady with
        {
            Poses = Trace(time =>
            {
                double braked = Math.Clamp(time - brakesAt, 0, speed / braking);
                return (station + (speed * (Math.Min(time, brakesAt) + braked)) - (braking * braked * braked / 2), offset);
            }),
        };
        MaybeRule(id, Side.Behind, SideRuleKind.Require);
        return OneOrBoth(steady, stopping, brakesAt);
    }

    /// <summary>A vehicle in the next lane, which may cut in.</summary>
    private Future[] Neighbour(int id)
    {
        int lane = lanes.Left > (lanes.Oncoming ? 1 : 0) ? 1 : -lanes.Right;
        double station = Ahead(-1.5, 4), speed = lanes.Speed * random.Between(0.6, 1.15), cutsAt = random.Between(0.5, 6);
        double Share(double time) => LeftOfChange(time - cutsAt);
        var keeping = Vehicle(id, time => (station + (speed * time), lane * lanes.Width));
        var cutting = keeping with { Poses = Trace(time => (station + (speed * time), lane * lanes.Width * Share(time))) };
        return lane == 0 ? Leader(id) : OneOrBoth(keeping, cutting, cutsAt);
    }

    private Future[] Oncoming(int id)
    {
        double station = Ahead(3, 16), speed = lanes.Speed * random.Between(0.5, 1);
        return lanes.Oncoming ? [Vehicle(id, time => (station - (speed * time), lanes.Left * lanes.Width))] : Parked(id);
    }

    /// <summary>A pedestrian, a cyclist or a car that crosses about when the ego comes by, or waits at the edge.</summary>
    private Future[] Crossing(int id)
    {
        bool walks = random.Chance(0.35), drives = !walks && random.Chance(0.55);
        double arrival = random.Between(2.5, 8), station = Ahead(arrival, arrival), inLaneAt = arrival + random.Around(2);
        double speed = walks ? random.Between(0.9, 1.8) : random.Between(3.5, drives ? 11 : 6);
        double side = random.Chance(0.5) ? 1 : -1;
        double edge = (side > 0 ? lanes.LeftEdge : lanes.RightEdge) + (walks ? 0.8 : 3.5);
        (double, double) Motion(double time) => (station, side * speed * (inLaneAt - time));
        var crossing = drives
            ? Vehicle(id, Motion) with { Length = 4.4, HasPriority = random.Chance(0.7) }
            : Person(id, walks, Motion);
        var waiting = crossing with { Poses = Trace(time => (station, side * Math.Max(edge, speed * (inLaneAt - time)))) };
        return OneOrBoth(crossing, waiting, Math.Max(0, inLaneAt - (edge / speed)));
    }

    private Future[] Follower(int id)
    {
        double station = world.StartStation - random.Between(15, 55), speed = world.Start.Speed * random.Between(0.6, 1.1);
        return [Vehicle(id, time => (station + (speed * time), 0))];
    }

    /// <summary>With two futures, the second is withdrawn a while after they have parted. It may be very unlikely.</summary>
    private Future[] OneOrBoth(Future one, Future other, double partAt)
    {
        var (real, imagined) = random.Chance(0.5) ? (one, other) : (other, one);
        double probability = random.Chance(0.3) ? 0.02 : random.Between(0.15, 0.6);
        imagined = imagined with { Probability = probability, Known = (0, partAt + 1.5) };
        return random.Chance(0.5) ? [real] : [real with { Probability = 1 - probability }, imagined];
    }

    private void MaybeRule(int id, Side side, SideRuleKind kind)
    {
        if (random.Chance(0.2))
        {
            _rules.Add(new SideRule(id, side, kind));
        }
    }

    private Future Vehicle(int id, Func<double, (double Station, double Offset)> motion)
    {
        var (length, width) =
            random.Chance(0.15) ? (random.Between(7, 11), 2.4) : (random.Between(3.7, 5), random.Between(1.6, 1.95));
        return new Future(id, ObstacleKind.Moving, length, width, Trace(motion)) { Type = ObstacleType.Vehicle };
    }

    private Future Person(int id, bool walks, Func<double, (double Station, double Offset)> motion) =>
        new(id, ObstacleKind.Moving, walks ? 0.5 : 1.8, 0.6, Trace(motion))
        {
            Type = walks ? ObstacleType.Pedestrian : ObstacleType.Cyclist,
        };

    /// <summary>The poses of a motion. Each faces the way it goes, and keeps its heading once it has stopped.</summary>
    private Pose[] Trace(Func<double, (double Station, double Offset)> motion)
    {
        var poses = new Pose[(int)((World.Duration + World.Foresight) / Future.Step) + 2];
        double slant = 0;
        for (int i = 0; i < poses.Length; i++)
        {
            var (now, soon) = (motion(i * Future.Step), motion((i * Future.Step) + 0.05));
            slant = now == soon ? slant : Math.Atan2(soon.Offset - now.Offset, soon.Station - now.Station);
            var pose = world.Road.At(now.Station, now.Offset);
            poses[i] = pose with { Heading = pose.Heading + slant };
        }

        return poses;
    }
}
