using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Turns the search's point into a car. With the distance driven known at every moment, offset r, misalignment ψ and
/// curvature κ are linear in the steering rate u: κ̇ = u, ψ̇ = vκ − θ̇, ṙ = vψ, which holds down to rest. One QP then follows
/// the point's offsets as closely as the steering allows, with the body's corners on the road and beside each obstacle.
/// </summary>
internal struct SteeringPass(ref Arena arena, int states)
{
    /// <summary>
    /// Enough for a QP that bends the whole trajectory. Past it, the point's own offsets are steered for. Units.
    /// </summary>
    private const long MaxWork = 8_000;

    /// <summary>The search leaves this much for it, which is enough for most. Units.</summary>
    public const long LeastWork = 500;

    /// <summary>
    /// Costs per second of the squared error in offset and in lateral velocity and jerk, and of the squared rate of curvature.
    /// </summary>
    private const double OffsetWeight = 40, LateralVelocityWeight = 4, JerkWeight = 0.15, RateWeight = 40;

    /// <summary>The cost of the squared depth of a corner past an edge, which makes it as good as hard.</summary>
    private const double EdgeWeight = 2e4;

    /// <summary>
    /// The share of the limit on lateral acceleration that is planned for. The rest is for the rollout's feedback.
    /// </summary>
    private const double GripShare = 0.98;

    /// <summary>The same for the comfortable limit on lateral jerk.</summary>
    private const double JerkShare = 0.95;

    /// <summary>Once comfort is given up, the cost of the squared share by which the lateral acceleration exceeds it.</summary>
    private const double ComfortWeight = 100;

    /// <summary>
    /// Kept from the road's edges, for the error of the linear model. An edge beyond the second is left out. Metres.
    /// </summary>
    private const double EdgeMargin = 0.06, EdgeInSight = 1;

    private const int MaxKnots = 28, OutputsPerKnot = 4, MaxRows = 512, MaxActive = 112;

    private readonly Block<int> _knots = arena.Take<int>(MaxKnots + 1);
    private readonly Block<ChainStep> _chain = arena.Take<ChainStep>(MaxKnots);

    /// <summary>By output step, how far the path turns. Radians.</summary>
    private readonly Block<double> _turns = arena.Take<double>(states);
    private OutputTable _table = new(ref arena, MaxKnots, OutputsPerKnot * (MaxKnots + 1), isAlwaysGiven: true);
    private ActiveSetQp _qp = new(ref arena, OutputsPerKnot * (MaxKnots + 1), MaxRows, MaxActive);
    private int _count;

    /// <summary>Replaces <paramref name="targets"/>, which start as the point's own, by ones that the body can keep.</summary>
    public void Refine(
        ReadOnlySpan<MotionSample> motion, Span<SteeringTarget> targets, in Frame frame, bool comfortable,
        in Outlines outlines, in Maneuver maneuver, long mostWork, ref Budget budget)
    {
        var own = new Budget(Clamp(mostWork, LeastWork, MaxWork), 0);
        PlaceKnots(motion.Length - 1, frame.Config.OutputStep);
        Condense(motion, targets, frame);
        bool solved = Factor(frame, ref own);
        if (solved)
        {
            _qp.Start(_table);
            for (int knot = 1; knot <= _count; knot++)
            {
                AddLimits(knot, motion, targets, frame, comfortable);
            }

            var startDepths = new Band(StartDepth(frame, -1), StartDepth(frame, 1));

            // The nearest knots come first, in case the constraints run out.
            for (int knot = 1; knot <= _count; knot++)
            {
                AddRoad(knot, motion[_knots[knot]], targets[_knots[knot]], startDepths, frame);
                AddObstacles(knot, motion[_knots[knot]], frame, outlines, maneuver);
            }

            solved = _qp.Solve(double.PositiveInfinity, ref own) == QpStatus.Optimal;
        }

        if (solved)
        {
            Unfold(motion, targets, frame);
        }

        budget.Spend(own.Used + (_count * (9 + (maneuver.Rectangles / 2))) + (2 * motion.Length));
    }

    /// <summary>The offsets, headings and curvatures of the point itself, which mean less and less as it slows.</summary>
    public static void Read(ReadOnlySpan<MotionSample> motion, Span<SteeringTarget> targets, in Road road)
    {
        for (int k = 0; k < motion.Length; k++)
        {
            var (station, speed, acceleration, offset, lateralVelocity, sideways) = motion[k];
            double bend = Line.At(road.Reference.Curvatures, road.NodeAt(station));
            double slope = lateralVelocity * speed / ((speed * speed) + 0.05);
            double turn = (sideways - (acceleration * slope)) / ((speed * speed) + 1);
            targets[k] = new SteeringTarget(offset, slope, (bend / Max(1 - (bend * offset), 0.3)) + turn);
        }
    }

    private static int Offset(int knot) => OutputsPerKnot * knot;

    private static int Misalignment(int knot) => Offset(knot) + 1;

    private static int Curvature(int knot) => Offset(knot) + 2;

    private static int Rate(int knot) => Offset(knot) + 3;

    private static double HeadingAt(in Road road, double station) => Line.At(road.Reference.Headings, road.NodeAt(station));

    /// <summary>One output step of the linear model, over a distance in which the path turns by <paramref name="turn"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SteeringTarget Step(in SteeringTarget state, double change, double distance, double turn)
    {
        double misalignment = state.Misalignment + (distance * (state.Curvature + (change / 2))) - turn;
        return new SteeringTarget(state.Offset + (distance * (state.Misalignment + misalignment) / 2),
            misalignment, state.Curvature + change);
    }

    /// <summary>The steering rate changes every 0.1 s at first and every 0.4 s later, and more seldom on a long horizon.</summary>
    private void PlaceKnots(int steps, double step)
    {
        double stretch = Max(steps * step / 8, 1);
        for (_count = 0; _knots[_count] < steps; _count++)
        {
            double length = Min(0.1 + (0.12 * _knots[_count] * step), 0.4 * stretch);
            _knots[_count + 1] = _count == MaxKnots - 1
                ? steps
                : Min(_knots[_count] + Max((int)((length / step) + 0.5), 1), steps);
        }
    }

    private void Condense(ReadOnlySpan<MotionSample> motion, ReadOnlySpan<SteeringTarget> targets, in Frame frame)
    {
        double step = frame.Config.OutputStep, heading = HeadingAt(frame.Road, 0);
        for (int knot = 1; knot <= _count; knot++)
        {
            // The responses over this stretch to a unit of each of the state's parts and of the input, and to the path's turning.
            SteeringTarget slanted = new(0, 1, 0), curved = new(0, 0, 1), steered = default, left = default;
            int from = _knots[knot - 1], to = _knots[knot];
            for (int k = from; k < to; k++)
            {
                double distance = motion[k + 1].Station - motion[k].Station, next = HeadingAt(frame.Road, motion[k + 1].Station);
                (slanted, curved) = (Step(slanted, 0, distance, 0), Step(curved, 0, distance, 0));
                (_turns[k], heading) = (next - heading, next);
                (steered, left) = (Step(steered, step, distance, 0), Step(left, 0, distance, _turns[k]));
            }

            ref var link = ref _chain[knot - 1];
            double duration = (to - from) * step, square = motion[to].Speed * motion[to].Speed;
            (link.A12, link.A13, link.A23) = (slanted.Offset, curved.Offset, curved.Misalignment);
            link.B = new Triple(steered.Offset, steered.Misalignment, steered.Curvature);
            link.Drift = new Triple(left.Offset, left.Misalignment, 0);
            link.Weights =
                new Triple(duration * OffsetWeight, duration * LateralVelocityWeight * square, knot == _count ? RateWeight : 0);
            link.Targets = new Triple(targets[to].Offset, targets[to].Misalignment, targets[to].Curvature);
            link.InputWeight = duration * (RateWeight + (JerkWeight * square * square));
            link.InputTarget = (targets[to].Curvature - targets[from].Curvature) / duration;
        }
    }

    /// <summary>Gives the table the optimum and the responses. It has no weights, since nothing asks for the cost.</summary>
    private bool Factor(in Frame frame, ref Budget budget)
    {
        var chain = _chain.First(_count);
        Riccati.Solve(chain);
        _table.ResetGiven(_count, Offset(_count + 1), _count, Offset(_count + 1));
        var state = new Triple(frame.Road.Ego.Offset, frame.Misalignment, frame.Ego.Curvature);
        for (int j = 0; j < chain.Length; j++)
        {
            double rate = chain[j].Feedforward - chain[j].Gain.Dot(state);
            Write(_table.GivenFree, j + 1, state = chain[j].NextWithDrift(state, rate), rate);
            var response = _table.Response(j);
            var moved = default(Triple);
            for (int k = j; k < chain.Length; k++)
            {
                rate = k == j ? chain[k].Give : -chain[k].Gain.Dot(moved);
                Write(response, k + 1, moved = chain[k].Next(moved, rate), rate);
            }
        }

        budget.Spend(_count * (8 + _count) / 8);
        return _table.AcceptGiven(ref budget);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Write(Span<double> outputs, int knot, Triple state, double rate)
        {
            outputs = outputs.Slice(Offset(knot), OutputsPerKnot);
            (outputs[0], outputs[1], outputs[2], outputs[3]) = (state.First, state.Second, state.Third, rate);
        }
    }

    private void AddLimits(
        int knot, ReadOnlySpan<MotionSample> motion, ReadOnlySpan<SteeringTarget> targets, in Frame frame, bool comfortable)
    {
        // Turned wheels change the curvature faster; this counts on the least turn that the stretch is likely to have.
        ref readonly var config = ref frame.Config;
        double reachable = Math.Abs(frame.Ego.Curvature) + (config.MaxCurvatureRate * _knots[knot - 1] * config.OutputStep);
        double turned = Min(
            Min(Math.Abs(targets[_knots[knot - 1]].Curvature), Math.Abs(targets[_knots[knot]].Curvature)), reachable);
        double rate = config.CurvatureRateAt(0.8 * turned);
        var limits = comfortable ? config.ComfortLimits : config.VehicleLimits;
        var (before, now) = (motion[_knots[knot - 1]], motion[_knots[knot]]);
        double speed = now.Speed, fastest = Max(before.Speed, speed), perJerk = 1 / ((fastest * fastest) + 1e-9);

        // The lateral jerk is κ̇v² + 2κva.
        double taken = targets[_knots[knot]].Curvature * ((before.Speed * before.Acceleration) + (speed * now.Acceleration));
        _qp.Add(Row.AtMost(Rate(knot), Clamp(((JerkShare * limits.LateralJerk) - taken) * perJerk, 0, rate)));
        _qp.Add(Row.AtLeast(Rate(knot), -Clamp(((JerkShare * limits.LateralJerk) + taken) * perJerk, 0, rate)));
        double lateral = Min(limits.Lateral, frame.Conditions.LateralBeside(now.Acceleration));
        double grip = Min(config.MaxCurvature, GripShare * lateral / ((speed * speed) + 1e-9));
        double softness = Row.SoftnessOf(EdgeWeight / (grip * grip));
        _qp.Add(Row.AtMost(Curvature(knot), grip, 0, softness));
        _qp.Add(Row.AtLeast(Curvature(knot), -grip, 0, softness));

        // Where the ego is too fast for a curve, the width of the road is spent on comfort.
        double easy = GripShare * config.ComfortLateralAcceleration / ((speed * speed) + 1e-9);
        double wanted = targets[_knots[knot]].Curvature;
        if (!comfortable && Math.Abs(wanted) > 0.8 * easy)
        {
            _qp.Add(new Row(Curvature(knot), Math.Sign(wanted), Curvature(knot),
                0, easy, Row.SoftnessOf(ComfortWeight / (easy * easy))));
        }
    }

    /// <summary>
    /// How far the body starts beyond its margin from the left (+1) or right (−1) edge, or will be by its momentum.
    /// </summary>
    private static double StartDepth(in Frame frame, int sign)
    {
        var (body, (node, offset)) = (frame.Config.Body, frame.Road.Ego);
        Span<WorldPoint> points = stackalloc WorldPoint[RoadBounds.MaxEdgePoints];
        double depth = 0;
        foreach (var point in points[..frame.Road.Bounds.EdgeBeside(
            node, frame.Road.Reference.At(node), body, left: sign > 0, points)])
        {
            depth = Max(depth, (sign * (offset + (point.X * frame.Misalignment) - point.Y)) + body.HalfWidth + EdgeMargin);
        }

        double outwards = Max(sign * frame.Misalignment * frame.Ego.Speed, 0);
        return depth > EdgeMargin ? depth + (outwards * outwards / frame.Config.ComfortLateralAcceleration) : depth;
    }

    private void AddRoad(int knot, in MotionSample sample, in SteeringTarget target, Band startDepths, in Frame frame)
    {
        var body = frame.Config.Body;
        double node = frame.Road.NodeAt(sample.Station), inSight = EdgeInSight + (body.Front * Math.Abs(target.Misalignment));
        var room = frame.Road.Bounds.Room[frame.Road.Round(node)];
        Span<WorldPoint> points = stackalloc WorldPoint[RoadBounds.MaxEdgePoints];
        for (int sign = -1; sign <= 1; sign += 2)
        {
            if (sign * ((sign > 0 ? room.Left : room.Right) - sample.Offset) < inSight)
            {
                var edge =
                    points[..frame.Road.Bounds.EdgeBeside(node, frame.Road.Reference.At(node), body, left: sign > 0, points)];
                double margin = EdgeMargin
                    - LaneConstraints.ReturnRoom(frame, sign > 0 ? startDepths.Left : startDepths.Right, sample.Station);
                for (int i = 0; i < edge.Length; i++)
                {
                    // A point between two others matters only where the edge bulges towards the body.
                    if (i == 0 || i == edge.Length - 1 || sign * (edge[i].Y
                        - Line.At(edge[0].Y, edge[^1].Y, (edge[i].X - edge[0].X) / (edge[^1].X - edge[0].X))) < -EdgeMargin / 3)
                    {
                        AddFlank(knot, sign, edge[i].X, edge[i].Y - (sign * (body.HalfWidth + margin)));
                    }
                }
            }
        }
    }

    private void AddObstacles(int knot, in MotionSample sample, in Frame frame, in Outlines outlines, in Maneuver maneuver)
    {
        var body = frame.Config.Body;
        double index = Line.IndexOf(frame.Grid.Times, _knots[knot] * frame.Config.OutputStep);
        int interval = Min((int)index, frame.Grid.Steps - 1);
        for (int o = 0; o < maneuver.Rectangles; o++)
        {
            if ((outlines[o].Present >> interval & 1) == 0
                || maneuver.SideOf(o, interval) is not ((Side.Left or Side.Right) and var side))
            {
                continue;
            }

            double rear = -Edge(outlines, o, Side.Behind, index) + body.Front - sample.Station;
            double front = Edge(outlines, o, Side.Front, index) - body.Rear - sample.Station;
            int sign = side == Side.Right ? 1 : -1;
            double limit = -sign * Edge(outlines, o, side, index);
            if (rear < body.Front && front > -body.Rear && sign * (limit - sample.Offset) < 2 * EdgeInSight)
            {
                AddFlank(knot, sign, Max(rear, -body.Rear), limit);
                AddFlank(knot, sign, Min(front, body.Front), limit);
            }
        }

        static double Edge(in Outlines outlines, int outline, Side side, double sample) =>
            Line.At(outlines.Offsets(Outlines.NumberOf(outline, side))[..(outlines.Grid.Steps + 1)], sample);
    }

    /// <summary>
    /// Keeps the body's centre line, <paramref name="ahead"/> of the rear axle, to the right (+1) or left (−1) of an offset.
    /// </summary>
    private void AddFlank(int knot, int sign, double ahead, double offset) =>
        _qp.Add(new Row(Offset(knot), sign, Misalignment(knot), sign * ahead, sign * offset, Row.SoftnessOf(EdgeWeight)));

    private readonly void Unfold(ReadOnlySpan<MotionSample> motion, Span<SteeringTarget> targets, in Frame frame)
    {
        targets[0] = new SteeringTarget(frame.Road.Ego.Offset, frame.Misalignment, frame.Ego.Curvature);
        for (int k = 0, knot = 1; k < motion.Length - 1; k++)
        {
            knot += k == _knots[knot] ? 1 : 0;
            targets[k + 1] = Step(targets[k], _qp.Outputs[Rate(knot)] * frame.Config.OutputStep,
                motion[k + 1].Station - motion[k].Station, _turns[k]);
        }
    }
}
