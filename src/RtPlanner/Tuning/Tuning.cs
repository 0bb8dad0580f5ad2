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

        /// <summary>The lateral costs are meant for a vehicle that can get to this speed within this time. m/s, seconds.</summary>
        public const double TownSpeed = 13.8, GainTime = 5;

        /// <summary>For a slower one they are scaled down, to no less than this share.</summary>
        public const double LeastLateralShare = 0.01;

        /// <summary>
        /// With something to pass within so many body lengths of the warm start's end, they are scaled by this as well.
        /// </summary>
        public const double PassSight = 4, PassShare = 0.25;

        /// <summary>What the rules of the road take for each obstacle and interval, at most. Units.</summary>
        public const long RulesWork = 4;

        /// <summary>A last plan that puts the ego further than this from where it is has not been followed. Metres.</summary>
        public const double MaxTrackingError = 2.5;

        /// <summary>Within this of the last plan, the ego's clearance is about the plan's. Metres.</summary>
        public const double OnTrack = 0.3;

        /// <summary>How far from the warm start the ego may be: now, and more for each second ahead. Metres.</summary>
        public const double FocusAlong = 1, FocusAlongGrowth = 0.7, FocusAcross = 0.3, FocusAcrossGrowth = 0.2;

        /// <summary>
        /// A box may be off by this much, and by this share of its distance from where the ego is expected. Metres.
        /// </summary>
        public const double BoxTolerance = 0.02, BoxToleranceGrowth = 0.03;

        /// <summary>Two occupancies in a row may lie on either side of the road, at most this far from it. Metres.</summary>
        public const double OccupancyLeap = 5;

        /// <summary>The most obstacles that the search is told of, and the least, however little work there is.</summary>
        public const int MostChosen = 64, LeastChosen = 4;

        /// <summary>So many are chosen however far they stay from the warm start.</summary>
        public const int FreelyChosen = 32;

        /// <summary>Any more must come this near to it. Metres.</summary>
        public const double NearlyChosen = 15;

        /// <summary>So many are taken in the caller's order.</summary>
        public const int FewObstacles = LeastChosen;

        /// <summary>In choosing among more, to come near a second later counts as staying this much further away. m/s.</summary>
        public const double RemoteSpeed = 1;

        /// <summary>The share of the work that is left which the obstacles may take, for their boxes and in one search.</summary>
        public const double ObstacleShare = 0.45;

        /// <summary>The same, after a cycle in which the search ran out of work.</summary>
        public const double StarvedObstacleShare = 0.3;

        /// <summary>About what the rules and one search take for each obstacle and sample. Units.</summary>
        public const long ChosenWork = 8;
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

        /// <summary>Beside something that it passes closely, the target speed is this share of what the room allows.</summary>
        public const double SlowTargetShare = 0.85;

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

        /// <summary>An ego that is to stop at the goal moves up until it is this far inside the range. Metres.</summary>
        public const double StopDepth = 0.1;

        /// <summary>A station that the last plan missed by more than this pulls less. Metres.</summary>
        public const double HopefulShortfall = 5;

        /// <summary>Once comfort is given up for the goal it stays so for this long, or the level would flicker. Seconds.</summary>
        public const double HurryTime = 1;

        /// <summary>
        /// Once every level has missed the goal, the lower ones are not tried for it again within this time. Seconds.
        /// </summary>
        public const double RetryTime = 0.45;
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

        /// <summary>The cost of the squared speed that the ego lacks for how far it is into an oncoming lane.</summary>
        public const double StandingOncomingWeight = 300;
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

        /// <summary>The share of the steepest slope that the ego counts on to leave a lane that ends.</summary>
        public const double LaneEndSlopeShare = 0.6;

        /// <summary>An ego that starts off the road is led back within at least this time and distance. Seconds, metres.</summary>
        public const double LeastReturnTime = 2, LeastReturnDistance = 6;

        /// <summary>The share of the comfortable lateral acceleration that leading it back takes.</summary>
        public const double ReturnShare = 0.25;
    }

    public static class Standstill
    {
        /// <summary>Below this the ego is at rest. m/s.</summary>
        public const double RestSpeed = 0.05;

        /// <summary>Below this speed, an ego that is not getting going stops within this time. m/s, seconds.</summary>
        public const double CrawlSpeed = 0.3, StopTime = 0.4;

        /// <summary>A plan that holds the ego at rest does so for at least this long. Seconds.</summary>
        public const double HoldTime = 1;

        /// <summary>
        /// A plan gets the ego going if by this time, in seconds, it has this share of the speed that it could have.
        /// </summary>
        public const double PullAwayTime = 3, PullAwayShare = 0.22;

        /// <summary>A trajectory that is shorter than this leaves the ego where it is. Metres.</summary>
        public const double PullAwayDistance = 5;

        /// <summary>In a queue, the ego moves up once the gap is this much more than the following distance. Metres.</summary>
        public const double MoveUpGap = 3;

        /// <summary>A stop sign is served by a stop within this of its line. Metres.</summary>
        public const double SignDistance = 2;

        /// <summary>The ego stops for amber if this share of the comfortable limits is enough.</summary>
        public const double AmberShare = 0.92;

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

        /// <summary>
        /// A box gives way by at most this much to the last plan, and by the second to a stop that is known to be clear. Metres.
        /// </summary>
        public const double MostCut = 1, MostLooseness = 3;

        /// <summary>Below this speed the ego cannot steer away from a box that grazes its front. m/s.</summary>
        public const double AlmostAtRest = 0.5;
    }

    public static class Care
    {
        /// <summary>An obstacle without a type is a pedestrian up to this size, and a cyclist up to these. Metres.</summary>
        public const double PedestrianSize = 1.25, CyclistLength = 2.6, CyclistWidth = 1.1;

        /// <summary>
        /// A pedestrian's box covers where they were for this long, and if they cross, where they will be. Seconds.
        /// </summary>
        public const double PedestrianLag = 1.5, PedestrianLead = 2;

        /// <summary>To cross less than this ahead of a pedestrian or a cyclist is worse than braking hard. Seconds.</summary>
        public const double LeastLead = 0.7;

        /// <summary>
        /// A pedestrian crosses from this lateral speed on. What is faster along the road than the second is overtaken. m/s.
        /// </summary>
        public const double CrossingSpeed = 0.25, RunningSpeed = 2.2;

        /// <summary>A flank is shut by moving it out this far. Metres.</summary>
        public const double RoadWidth = 12;

        /// <summary>
        /// The box of an obstacle with priority covers where it was, and where it will be, for this long. Seconds.
        /// </summary>
        public const double PriorityLag = 1, PriorityLead = 2.5;

        /// <summary>A follower that is not vouched for bears on the plan for this long. Seconds.</summary>
        public const double FollowerTime = 2.1;

        /// <summary>The gap that the ego wishes to keep ahead of it. Metres.</summary>
        public const double FollowerGap = 3;

        /// <summary>Over that time, the gap ahead of it weighs this many times the gap behind the lead.</summary>
        public const double FollowerShare = 8;

        /// <summary>
        /// The room beside an obstacle leaves the rear axle this much play, and the warm start the second. Metres.
        /// </summary>
        public const double EdgeSlack = 0.25, CommittedSlack = 0.03;

        /// <summary>The share of the comfortable lateral acceleration with which an ego that cannot stop makes room.</summary>
        public const double MakeRoomShare = 0.1;

        /// <summary>With less than this share of its room, the speed beside an obstacle is a cap and not only a target.</summary>
        public const double FirmShare = 0.95;

        /// <summary>A plan crowds someone if within this time it is this much faster than its room allows. Seconds, m/s.</summary>
        public const double CrowdingTime = 3, CrowdingSpeed = 1;

        /// <summary>However little room there is, the ego may pass this much faster than the obstacle moves. m/s.</summary>
        public const double SqueezeSpeed = 1.5;

        /// <summary>The gap that the ego needs in order to pull back in, in lengths of its body.</summary>
        public const double RejoinLengths = 2;

        /// <summary>
        /// A pass is over this many body lengths beyond what is passed, and is driven with this share of the acceleration.
        /// </summary>
        public const double PullInLengths = 1.5, PassAccelerationShare = 0.7;

        /// <summary>Below these shares of the target speed, a cyclist and a vehicle are worth overtaking.</summary>
        public const double SlowShare = 0.5, CrawlShare = 0.3;
    }

    public static class Following
    {
        /// <summary>
        /// The safe distance holds over this first part of a plan, in seconds, and at no more than so many samples.
        /// </summary>
        public const double Window = 1.6;

        public const int MostSamples = 8;

        /// <summary>If both brake to rest, this share of the following distance is left between them.</summary>
        public const double RestShare = 0.9;

        /// <summary>That share while a follower is close behind.</summary>
        public const double PressedRestShare = 0.3;

        /// <summary>A slower lead cannot do much worse than its prediction. m/s.</summary>
        public const double LeastLeadSpeed = 1;

        /// <summary>After a cut-in, the ego brakes with at most this share of the comfortable limits.</summary>
        public const double GentleShare = 0.4;

        /// <summary>What is allowed for after a cut-in is made up at this share of the ego's speed.</summary>
        public const double MakeUpShare = 0.05;

        /// <summary>
        /// A comfortable plan may use this much of that distance, so that noise does not cost the comfort. Metres.
        /// </summary>
        public const double Slack = 0.5;

        /// <summary>A limit that is relaxed for the maximum-braking profile leaves this much room beyond it. Metres.</summary>
        public const double Leeway = 0.03;
    }

    public static class Gaps
    {
        /// <summary>
        /// The further gap to something that stands and has room beside it, from which the ego can pull out. Body lengths.
        /// </summary>
        public const double PullOutLengths = 1.33;

        /// <summary>The buffer beyond the room that is owed beside an obstacle, at least. Metres.</summary>
        public const double RoomBuffer = 0.15;

        /// <summary>The share of its surplus braking distance that a faster ego adds to the following gap.</summary>
        public const double ClosingShare = 0.7;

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

        /// <summary>No more than this is asked for beyond the usual shortfall. Metres.</summary>
        public const double MostAsked = 1;

        /// <summary>The gap to pull out from leaves this much more than the ego needs to stop. Metres.</summary>
        public const double PullOutSlack = 0.02;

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
        public const long MaxWork = 8_000;

        /// <summary>The search leaves this much for it, which is enough for most. Units.</summary>
        public const long LeastWork = 500;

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

        /// <summary>With less work than this a level seldom gets a plan, so its share is never less. Units.</summary>
        public const long LeastLevelWork = 24_000;

        /// <summary>A plan that outruns the speed caps is made again only if this much work is left. Units.</summary>
        public const long LeastRetryWork = 6_000;

        /// <summary>
        /// The search leaves at least the first for validating its plan, and the second for its own last step and for reading the
        /// plan off. Units.
        /// </summary>
        public const long LeastCheckWork = 1_200, UsualOverrun = 450;

        /// <summary>
        /// If gentle braking drives into nothing, and is hit no sooner than this, harder braking is tried only if it may help.
        /// Seconds.
        /// </summary>
        public const double UnhurriedTime = 1;

        /// <summary>For this long, carrying a plan over is better than a new one that ignores the soft rows. Seconds.</summary>
        public const double CarryTime = 0.45;

        /// <summary>What the last plan clears by this much more than its buffers is no part of its maneuver. Metres.</summary>
        public const double GuessLeeway = 0.3;

        /// <summary>After a plan has touched an obstacle, its boxes grow by this much for the next try. Metres.</summary>
        public const double ContactAlong = 0.6, ContactAcross = 0.25;

        /// <summary>After a plan has come too close, or overrun a line, it keeps this much more than it lacked. Metres.</summary>
        public const double RepairMargin = 0.04;
    }
}
