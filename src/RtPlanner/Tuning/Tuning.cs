namespace RtPlanner;

/// <summary>
/// The tuned constants of the frame, the formulation and the candidates. They shape how the planner drives and how much work it
/// does. No promise rests on them: whatever their values, the validator judges the result.
/// </summary>
internal static class Tuning
{
    public static class Frames
    {
        /// <summary>
        /// Further from the road or from its direction than this, the Frenet frame is of no use. Metres, radians.
        /// </summary>
        public const double MaxOffRoad = 5, MaxMisalignment = 1.1;

        /// <summary>Added to the clearance, for the corner that leads when the body is at an angle to the path. Metres.</summary>
        public const double SlopeMargin = 0.05;

        /// <summary>
        /// Costs are discounted with this time constant. Otherwise a plan would put off arriving for ever. Seconds.
        /// </summary>
        public const double DiscountTime = 5;

        /// <summary>A last plan that puts the ego further than this from where it is has not been followed. Metres.</summary>
        public const double MaxTrackingError = 2.5;

        /// <summary>Within this of the last plan, the ego's clearance is about the plan's. Metres.</summary>
        public const double OnTrack = 0.3;

        /// <summary>How far from the warm start the ego may be: now, and more for each second ahead. Metres.</summary>
        public const double FocusAlong = 1, FocusAlongGrowth = 0.7, FocusAcross = 0.3, FocusAcrossGrowth = 0.2;
    }

    public static class Bounds
    {
        /// <summary>
        /// The share of the way to the centre of a curve that is used. At the centre the Frenet frame is singular.
        /// </summary>
        public const double InnerShare = 0.7;

        /// <summary>Where the road is too narrow for an aligned body by more than this, it counts as ended. Metres.</summary>
        public const double MaxSqueeze = 0.4;

        /// <summary>
        /// The least room for the rear axle, so that a tight place is left to the steering pass and the validator. Metres.
        /// </summary>
        public const double LeastRoom = 0.1;

        /// <summary>
        /// The outline of the road may be off by this much, in metres, plus this share of its distance from the warm start.
        /// </summary>
        public const double Roughness = 0.04, RoughnessShare = 0.15;

        /// <summary>An ego that starts outside the bounds has this distance, plus two seconds, to come back. Metres.</summary>
        public const double ReturnDistance = 10;
    }

    public static class Speeds
    {
        /// <summary>The shares of the comfortable lateral acceleration and braking that the target speed uses.</summary>
        public const double TargetCornering = 0.7, TargetBraking = 0.45;

        /// <summary>
        /// The shares of a limit that a speed cap uses. The rest is for steering off the path and for the jerk limit.
        /// </summary>
        public const double CapCornering = 0.92, CapBraking = 0.8;

        /// <summary>Plans keep this far under a speed limit. m/s.</summary>
        public const double LimitMargin = 0.1;

        /// <summary>The steering rate never caps the speed below this. m/s.</summary>
        public const double LeastSteerableSpeed = 1;

        /// <summary>
        /// The wheels may reach the path's curvature this much too late, which takes the ego a little wide. Metres.
        /// </summary>
        public const double SteeringSlack = 3;

        /// <summary>
        /// A change of curvature is taken over so many nodes each way, since a shorter ripple need not be steered.
        /// </summary>
        public const int TwistSpan = 3;
    }

    public static class Goals
    {
        /// <summary>
        /// How far inside its ranges the goal is aimed at, if they are three times as wide. Metres, m/s, radians.
        /// </summary>
        public const double StationInset = 1.5, OffsetInset = 0.5, SpeedInset = 0.7, HeadingInset = 0.05;

        /// <summary>
        /// The speed that is needed on average is raised by this factor, for the curves and the traffic on the way.
        /// </summary>
        public const double Haste = 1.25;

        /// <summary>
        /// A milestone is an estimate, so it pulls this many times less than the goal and may be missed by so many metres.
        /// </summary>
        public const double MilestoneLeniency = 20, MilestoneSlack = 2;

        /// <summary>Offset and heading count over so many metres before the arrival, this many times less than at it.</summary>
        public const double LineUp = 2, LineUpLeniency = 4;

        /// <summary>A station that the last plan missed by more than this pulls less. Metres.</summary>
        public const double HopefulShortfall = 5;

        /// <summary>Once comfort is given up for the goal it stays so for this long, or the level would flicker. Seconds.</summary>
        public const double HurryTime = 1;
    }

    public static class Costs
    {
        /// <summary>The cost per second of the squared excess over a comfortable limit that has been given up.</summary>
        public const double DiscomfortWeight = 80;

        /// <summary>
        /// Below this, lateral velocity costs more, since it means a steep angle that the ego may be left standing at. m/s.
        /// </summary>
        public const double ManeuveringSpeed = 4;

        /// <summary>
        /// Jerk or acceleration beyond comfort weighs this many times more than braking beyond it, and as many times more again at
        /// once than in a second. So the ego brakes early for trouble, but lunges only once a prediction has proved itself.
        /// </summary>
        public const double Reluctance = 5;

        /// <summary>
        /// Speeding weighs this many times a goal: the ego may do it to escape a collision, but not to arrive in time.
        /// </summary>
        public const double SpeedingShare = 300;

        /// <summary>The cost per second of the squared lateral acceleration or jerk that the steering cannot deliver.</summary>
        public const double SteeringWeight = 200;

        /// <summary>The cost per second of the squared overlap with a follower that need not be cleared.</summary>
        public const double EscapeWeight = 200;
    }

    public static class Limits
    {
        /// <summary>The share of the vehicle's braking that the last state of a plan may count on.</summary>
        public const double EndBraking = 0.8;

        /// <summary>The distances from the road's end and from its edge that are kept where it costs little. Metres.</summary>
        public const double EndBuffer = 0.5, EdgeBuffer = 0.25;

        /// <summary>A speed cap that is relaxed for the maximum-braking profile leaves this much room above it. m/s.</summary>
        public const double SpeedLeeway = 0.01;

        /// <summary>
        /// Below this, the steering constraints are those of this speed. The steering pass is exact down to rest. m/s.
        /// </summary>
        public const double LeastSteeringSpeed = 2;

        /// <summary>Off the path, the plan counts on the curvature that the wheels reach in this time. Seconds.</summary>
        public const double SteeringTime = 1;

        /// <summary>Whatever a curve takes, this much lateral acceleration is left to steer with. m/s².</summary>
        public const double LeastSideways = 0.7;

        /// <summary>An ego that starts off the road is led back within at least this time and distance. Seconds, metres.</summary>
        public const double LeastReturnTime = 2, LeastReturnDistance = 6;

        /// <summary>The share of the comfortable lateral acceleration that leading it back takes.</summary>
        public const double ReturnShare = 0.25;
    }

    public static class Standstill
    {
        /// <summary>Below this the ego is at rest. m/s.</summary>
        public const double RestSpeed = 0.05;

        /// <summary>A plan that holds the ego at rest does so for at least this long. Seconds.</summary>
        public const double HoldTime = 1;

        /// <summary>
        /// An ego at rest stays there if its plan has not got it going by this time: to this speed, or this far. Otherwise it
        /// would close every small gap, and creep after each change in the measurements. Seconds, m/s, metres.
        /// </summary>
        public const double PullAwayTime = 3, PullAwaySpeed = 1.5, PullAwayDistance = 5;

        /// <summary>The first step of a plan may be this far from the speed that the ego's braking leads to. m/s.</summary>
        public const double MostSpeedJump = 0.015;
    }

    public static class Boxes
    {
        /// <summary>
        /// Boxes are this much larger from <see cref="ReserveTime"/> ahead than they are now. A plan that touches one thus
        /// leaves later cycles some room for the vehicle's errors. Metres.
        /// </summary>
        public const double ReserveAlong = 0.25, ReserveAcross = 0.1;

        /// <summary>
        /// Below the speed, the reserve fades, since an ego at rest can neither stray nor make room. Seconds, m/s.
        /// </summary>
        public const double ReserveTime = 1.2, ReserveSpeed = 3;

        /// <summary>A side that is only a wish has its hard edge this far back. Metres.</summary>
        public const double OutOfTheWay = 500;

        /// <summary>A plan stops this far before a line, and is this far beyond one before it comes into force. Metres.</summary>
        public const double LineMargin = 0.05, LineThickness = 0.65;

        /// <summary>A front that is no further than this over a line is still at it. Metres.</summary>
        public const double AtTheLine = 0.01;

        /// <summary>A line that is relaxed for the maximum-braking profile leaves this much room beyond it. Metres.</summary>
        public const double StopLeeway = 0.005;
    }

    public static class Relaxations
    {
        /// <summary>
        /// An ego that is inside a box by up to this much more than the clearance may be clear of the real obstacle. Metres.
        /// </summary>
        public const double MaxOverlap = 0.6;

        /// <summary>A side gives way by this much more than it must, so that the ego has room to act. Metres.</summary>
        public const double ExtraRoom = 0.03;

        /// <summary>An ego that is this little short of a side that it was about to take may still take it. Metres.</summary>
        public const double SmallShortfall = 0.12;

        /// <summary>It then has this long to make up for that. Seconds.</summary>
        public const double RecoveryTime = 2;

        /// <summary>The rear of a box gives way by at most this much to a stop that is known to be clear. Metres.</summary>
        public const double MostLooseness = 3;

        /// <summary>Below this speed the ego cannot steer away from a box that grazes its front. m/s.</summary>
        public const double AlmostAtRest = 0.5;
    }

    public static class Gaps
    {
        /// <summary>
        /// The further gap to something that stands and has room beside it, from which the ego can pull out. Metres.
        /// </summary>
        public const double PullOutGap = 6;

        /// <summary>The gap ahead of an obstacle, and before a stop line. Metres.</summary>
        public const double LeadGap = 3, LineGap = 0.7;

        /// <summary>The gap ahead weighs this many times the gap behind, which the ego can always win back by braking.</summary>
        public const double LeadShare = 4;

        /// <summary>
        /// The share of the following time that is kept ahead of a follower, and to what stands, crosses or opposes.
        /// </summary>
        public const double ShortShare = 0.4;

        /// <summary>
        /// After a car has cut in, this share of the gap that is missing beyond the usual shortfall, in metres, is not asked for
        /// yet. So the ego drops back over some seconds, and does not brake for it.
        /// </summary>
        public const double Forgiven = 0.7, UsualShortfall = 3;

        /// <summary>
        /// What moves less than this in all stands, and what is slower along the road does not go the ego's way. Metres, m/s.
        /// </summary>
        public const double Still = 0.5, WalkingSpeed = 1;
    }

    public static class Steering
    {
        /// <summary>
        /// Enough for a QP that bends the whole trajectory. Past it, the point's own offsets are steered for. Units.
        /// </summary>
        public const long MaxWork = 12_000;

        /// <summary>
        /// Costs per second of the squared error in offset and in lateral velocity and jerk, and of the squared rate of curvature.
        /// </summary>
        public const double OffsetWeight = 40, LateralVelocityWeight = 4, JerkWeight = 0.15, RateWeight = 40;

        /// <summary>The cost of the squared depth of a corner past an edge, which makes it as good as hard.</summary>
        public const double EdgeWeight = 2e4;

        /// <summary>
        /// The share of the limit on lateral acceleration that is planned for. The rest is for the rollout's feedback.
        /// </summary>
        public const double GripShare = 0.98;

        /// <summary>Once comfort is given up, the cost of the squared share by which the lateral acceleration exceeds it.</summary>
        public const double ComfortWeight = 100;

        /// <summary>
        /// Kept from the road's edges, for the error of the linear model. An edge beyond the second is left out. Metres.
        /// </summary>
        public const double EdgeMargin = 0.06, EdgeInSight = 1;

        /// <summary>
        /// An error in the offset dies away over about this distance, or over this time if that is further. Metres, seconds.
        /// </summary>
        public const double SettlingDistance = 3.5, SettlingTime = 0.7;

        /// <summary>The steepest angle at which an offset is made for. Radians.</summary>
        public const double MaxApproach = 0.3;

        /// <summary>The gains on the errors in speed and in distance with which the last plan is retraced. 1/s, 1/s².</summary>
        public const double SpeedGain = 1, DistanceGain = 0.25;

        /// <summary>A swerve while braking is spread over this time. Seconds.</summary>
        public const double SwerveTime = 1.2;
    }

    public static class Attempts
    {
        /// <summary>The tries at one level. A plan that outruns the speed caps or fails the validator is made again.</summary>
        public const int MaxTries = 4;

        /// <summary>
        /// The share of the work and of the time that is left which one level may take, if anything comes after it.
        /// </summary>
        public const double LevelShare = 0.6;

        /// <summary>After a plan has touched an obstacle, its boxes grow by this much for the next try. Metres.</summary>
        public const double ContactAlong = 0.6, ContactAcross = 0.25;

        /// <summary>After a plan has come too close, or overrun a line, it keeps this much more than it lacked. Metres.</summary>
        public const double RepairMargin = 0.04;
    }
}
