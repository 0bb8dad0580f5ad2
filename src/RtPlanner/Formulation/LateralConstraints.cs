using static RtPlanner.Tuning.Costs;
using static RtPlanner.Tuning.Limits;

namespace RtPlanner;

/// <summary>The limits of one level across the road: grip, steering, the road's edges and the oncoming lane.</summary>
internal static class LateralConstraints
{
    /// <summary>The most constraints for each interval.</summary>
    public const int PerStep = 18;

    public static void Add(ref PlanningProblem problem, in Frame frame, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double most = Grip(config, comfortable), gentle = config.ComfortLateralAcceleration;
        double slope = Math.Max(config.MaxSlope, Math.Abs(Trig.SinCos(frame.Misalignment).Sin) + 0.1);
        for (int p = 1; p <= model.Steps; p++)
        {
            int speed = model.Speed(Axis.S, p), lateralVelocity = model.Speed(Axis.R, p), sideways = model.Acceleration(Axis.R, p);
            double cornering = frame.Road.CurvatureAt(NodeAt(frame, p)) * frame.WarmStart.Speed(p) * frame.WarmStart.Speed(p);
            double right = Math.Min(-most - cornering, -LeastSideways), left = Math.Max(most - cornering, LeastSideways);
            problem.Limit(sideways, right, left, LimitKinds.LateralAcceleration);
            problem.Add(new Row(lateralVelocity, 1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            problem.Add(new Row(lateralVelocity, -1, speed, -slope, 0, 0, (int)LimitKinds.Steering));
            AddSteering(ref problem, frame, p, comfortable);
            if (!comfortable)
            {
                double softness = Row.SoftnessOf(frame.Grid.Weights[p] * DiscomfortWeight);
                problem.AddSoftRange(sideways, Math.Min(-gentle - cornering, 0), Math.Max(gentle - cornering, 0), softness);
            }

            AddLanes(ref problem, frame, p);
        }

        AddLaneEnd(ref problem, frame, 1);
        AddLaneEnd(ref problem, frame, -1);
    }

    /// <summary>
    /// Gives the problem its road, widened for the offsets that the ego passes even if it steers back as soon as it can.
    /// </summary>
    public static void SetRoad(ref PlanningProblem problem, ref RoadOutline outline, in Frame frame,
        in Start start, bool comfortable, ref Budget budget)
    {
        const double leeway = 0.01;
        var (first, lateralVelocity, sideways) = start.Across;
        double duration = frame.Grid.Times[1];
        double second = first + (duration / 3 * lateralVelocity);
        double third = second + (duration / 3 * (lateralVelocity + (duration / 2 * sideways)));
        double furthest =
            third + (lateralVelocity * ((duration / 3) + (Math.Abs(lateralVelocity) / Grip(frame.Config, comfortable))));
        var unavoidable = new Band(
            Math.Min(Math.Min(first, second), Math.Min(third, furthest)) - leeway,
            Math.Max(Math.Max(first, second), Math.Max(third, furthest)) + leeway);
        outline.Draw(frame.Road, frame.FurthestStation, ref budget);
        if (frame.WarmStart.IsFollowed)
        {
            outline.Admit(frame.WarmStart, (int)(3 * Line.IndexOf(frame.Grid.Times, Tuning.Relaxations.RecoveryTime)));
        }

        outline.Admit(unavoidable, start.Along.Speed * duration, start.Along.Speed);
        problem.Road.Cut(outline.Stations);
    }

    /// <summary>What is left at a station of a depth beyond an edge at the start, if the ego steers back gently. Metres.</summary>
    public static double ReturnRoom(in Frame frame, double depth, double station)
    {
        if (depth <= 0)
        {
            return 0;
        }

        // A smooth step of height d over a time T takes a lateral acceleration of 6·d/T².
        double time = Math.Max(Math.Sqrt(6 * depth / (ReturnShare * frame.Config.ComfortLateralAcceleration)), LeastReturnTime);
        double share = Math.Clamp(station / Math.Max(time * frame.Ego.Speed, LeastReturnDistance), 0, 1);
        return depth * (1 - (share * share * (3 - (2 * share))));
    }

    private static double Grip(in PlannerConfig config, bool comfortable) =>
        comfortable ? config.ComfortLateralAcceleration : config.MaxLateralAcceleration;

    private static int NodeAt(in Frame frame, int sample) =>
        frame.Road.Round(frame.Road.NodeAt(frame.WarmStart.Station(sample)));

    private static void AddSteering(ref PlanningProblem problem, in Frame frame, int p, bool comfortable)
    {
        ref readonly var config = ref frame.Config;
        ref readonly var model = ref problem.Model;
        double expected = frame.WarmStart.Speed(p), speed = Math.Max(expected, LeastSteeringSpeed);
        double softness = Row.SoftnessOf(frame.Grid.Weights[p] * SteeringWeight);

        // |r̈| ≤ κ·ṡ² is taken through the origin and the expected speed; its tangent would forbid slowing to half of that.
        double curvature = Math.Min(config.MaxCurvature, config.MaxCurvatureRate * SteeringTime);
        if (curvature * speed * speed < 2 * Grip(config, comfortable))
        {
            problem.Add(new Row(model.Acceleration(Axis.R, p), 1, model.Speed(Axis.S, p), -curvature * speed, 0, softness));
            problem.Add(new Row(model.Acceleration(Axis.R, p), -1, model.Speed(Axis.S, p), -curvature * speed, 0, softness));
        }

        // Following the path takes its share of the steering rate.
        double bend = frame.Road.CurvatureAt(NodeAt(frame, p));
        double change = bend - frame.Road.CurvatureAt(NodeAt(frame, p - 1));
        double rate = config.CurvatureRateAt(bend) * speed * speed, most = comfortable ? 2 * config.ComfortJerk : config.MaxJerk;
        double taken = Math.Clamp(change * expected * expected / frame.Grid.Duration(p - 1), -rate, rate);
        problem.AddSoftRange(model.Jerk(Axis.R, p - 1), Math.Max(-rate - taken, -most), Math.Min(rate - taken, most), softness);
    }

    /// <summary>The further into an oncoming lane, the faster the ego must be, so that no plan comes to rest there.</summary>
    private static void AddKeepMoving(ref PlanningProblem problem, in Frame frame, int p, Band room, Band own)
    {
        if (frame.Grid.Times[p] < frame.Grid.Horizon / 2)
        {
            return;
        }

        // An ego that is there already is not pushed any harder.
        int offset = problem.Model.Position(Axis.R, p), speed = problem.Model.Speed(Axis.S, p);
        double softness = Row.SoftnessOf(StandingOncomingWeight), over = frame.Config.Width / 4, now = frame.Road.Ego.Offset;
        double slope = frame.Config.Width / frame.Config.CreepSpeed;
        if (own.Left + over < room.Left)
        {
            problem.Add(new Row(offset, 1 / slope, speed, -1, Math.Max(own.Left + over, now) / slope, softness));
        }

        if (own.Right - over > room.Right)
        {
            problem.Add(new Row(offset, -1 / slope, speed, -1, Math.Max(over - own.Right, -now) / slope, softness));
        }
    }

    /// <summary>
    /// Where the road ahead narrows on the left (+1) or right (−1) by more than the warm start has yet made room for, the ego stays
    /// back far enough to steer in from rest. Otherwise it would wait for its gap at the very end of the lane, and be stuck there.
    /// </summary>
    private static void AddLaneEnd(ref PlanningProblem problem, in Frame frame, int side)
    {
        ref readonly var road = ref frame.Road;
        double slope = LaneEndSlopeShare * frame.Config.MaxSlope, least = double.MaxValue;
        int p = frame.Grid.Steps, node =
            road.Round(road.NodeAt(frame.WarmStart.Station(p) + (3 * frame.Config.Length / slope / 4)));
        double edge = 0, station = 0;
        for (; p > 0; p--)
        {
            // The corner of the road that asks the most, of those beyond this sample.
            var (s, r) = frame.WarmStart.PointAt(3 * p);
            for (; node >= 0 && road.Stations[node] > s; node--)
            {
                double here = side > 0 ? road.Bounds.Room[node].Left : -road.Bounds.Room[node].Right;
                double bound = here + (slope * road.Stations[node]);
                (least, edge, station) = bound < least ? (bound, here, road.Stations[node]) : (least, edge, station);
            }

            if (least < double.MaxValue && side * r > Math.Max(edge, 0) + (frame.Config.Width / 4))
            {
                // No more is asked than a stop at once can give.
                double bound = edge + (slope * (station - (frame.Config.Length / 2)));
                bound = Math.Max(bound, (side * road.Ego.Offset) + (slope * frame.ComfortableStop));
                problem.Add(new Row(
                    problem.Model.Position(Axis.R, p), side, problem.Model.Position(Axis.S, p), slope, bound,
                    Row.SoftnessOf(frame.Grid.Weights[p] * StandingOncomingWeight)));
            }
        }
    }

    private static void AddLanes(ref PlanningProblem problem, in Frame frame, int p)
    {
        Band room = frame.Road.Bounds.Room[NodeAt(frame, p)], own = frame.Road.Bounds.OwnLanes[NodeAt(frame, p)];
        double weight = frame.Grid.Weights[p], inset = Math.Min(EdgeBuffer, (room.Left - room.Right) / 2);
        int offset = problem.Model.Position(Axis.R, p);
        var start = frame.Road.Bounds.Room[frame.Road.Round(frame.Road.Ego.Node)];
        double right = ReturnRoom(frame, start.Right - frame.Road.Ego.Offset, frame.WarmStart.Station(p));
        double left = ReturnRoom(frame, frame.Road.Ego.Offset - start.Left, frame.WarmStart.Station(p));
        problem.AddSoftRange(
            offset, room.Right + inset - right, room.Left - inset + left, Row.SoftnessOf(weight * frame.Config.BufferWeight));
        if (own.Right > room.Right + inset || own.Left < room.Left - inset)
        {
            problem.AddSoftRange(
                offset, own.Right, own.Left, Row.SoftnessOf(weight * frame.LateralShare * frame.Config.OncomingWeight));
            AddKeepMoving(ref problem, frame, p, room, own);
        }
    }
}
