namespace RtPlanner;

/// <summary>Everything that is fixed when a planner is created. Start from <see cref="Default"/>. SI units, radians.</summary>
public struct PlannerConfig
{
    /// <summary>The most obstacle entries in a situation; each possible future is one.</summary>
    public int MaxObstacles;

    /// <summary>The most predicted states, and the most occupancies, of all obstacles together.</summary>
    public int MaxStates;

    /// <summary>The most polygon vertices of all occupancies together.</summary>
    public int MaxVertices;

    /// <summary>The most points of a path.</summary>
    public int MaxPathPoints;

    /// <summary>The most stop lines, and the most side rules.</summary>
    public int MaxRules;

    /// <summary>The number of intervals of the plan.</summary>
    public int Steps;

    /// <summary>How many of them, at the start, are half as long; one more is where the grid needs it.</summary>
    public int ShortSteps;

    /// <summary>The length of a long interval.</summary>
    public double Step;

    /// <summary>The time between the states of the trajectory.</summary>
    public double OutputStep;

    /// <summary>The most work in a cycle, in deterministic units of about 165 ARM64 instructions; 0 for no limit.</summary>
    public long WorkLimit;

    /// <summary>The most wall-clock time in a cycle, in microseconds; 0 for none.</summary>
    public double DeadlineMicroseconds;

    /// <summary>The body.</summary>
    public double Length, Width;

    /// <summary>From the rear axle to the rear of the body.</summary>
    public double RearOverhang;

    /// <summary>From the rear axle to the front axle.</summary>
    public double Wheelbase;

    /// <summary>The greatest steering angle, and how fast it can change.</summary>
    public double MaxSteering, MaxSteeringRate;

    /// <summary>The vehicle's top speed.</summary>
    public double MaxSpeed;

    /// <summary>The vehicle's limits, each a positive number. They apply once comfort is given up.</summary>
    public double MaxAcceleration, MaxBraking, MaxLateralAcceleration, MaxJerk;

    /// <summary>The greatest acceleration times speed, which is the drive's power per mass. W/kg.</summary>
    public double MaxPower;

    /// <summary>The limits of a nominal plan, each a positive number. That on the jerk also holds sideways.</summary>
    public double ComfortAcceleration, ComfortBraking, ComfortLateralAcceleration, ComfortJerk;

    /// <summary>The greatest sideways speed as a share of the speed along the path.</summary>
    public double MaxSlope;

    /// <summary>The speed to keep where there is neither a speed limit nor a desired speed.</summary>
    public double CruiseSpeed;

    /// <summary>The least time margin of a nominal plan.</summary>
    public double MinMargin;

    /// <summary>The distance that the body always keeps from predictions.</summary>
    public double Clearance;

    /// <summary>
    /// The further distance that it keeps sideways where that costs little, and its growth with speed in seconds.
    /// </summary>
    public double Buffer, BufferTime;

    /// <summary>The gap that it keeps behind a vehicle where that costs little: a distance, and a time at its own speed.</summary>
    public double FollowingDistance, FollowingTime;

    /// <summary>The probability with which the space that a plan uses must be free of each obstacle at each moment.</summary>
    public double FreeProbability;

    /// <summary>How long before the cycle a moving obstacle's prediction may start without being stale.</summary>
    public double MaxPredictionAge;

    /// <summary>A new maneuver must beat the current one by this cost plus this share of the current one's cost.</summary>
    public double SwitchCost, SwitchShare;

    /// <summary>Costs per second of the squared departures from the target speed and from the path.</summary>
    public double SpeedWeight, OffsetWeight;

    /// <summary>Costs per second of the squared acceleration and jerk along the path.</summary>
    public double AccelerationWeight, JerkWeight;

    /// <summary>Costs per second of the squared speed, acceleration and jerk across the path.</summary>
    public double LateralSpeedWeight, LateralAccelerationWeight, LateralJerkWeight;

    /// <summary>Costs per second of the squared depth in a buffer, in the following gap and in the oncoming lane.</summary>
    public double BufferWeight, FollowingWeight, OncomingWeight;

    /// <summary>The cost of the squared distance by which a goal is missed.</summary>
    public double GoalWeight;

    /// <summary>
    /// The hardest that the vehicle ahead is taken to brake. The ego keeps a distance at which it can then still stop.
    /// </summary>
    public double LeadBraking;

    /// <summary>
    /// The time from such braking until the ego's brakes respond: perception, the cycle's period and the actuators.
    /// </summary>
    public double ReactionTime;

    /// <summary>The room that it leaves beside a vehicle, a pedestrian and a cyclist from <see cref="FullGapSpeed"/> on.</summary>
    public double VehicleGap, PedestrianGap, CyclistGap;

    /// <summary>Below this speed that room shrinks in proportion, down to the clearance at rest.</summary>
    public double FullGapSpeed;

    /// <summary>The first interval is at least this share of a short one, since nothing can be changed before its end.</summary>
    internal const double LeastFirstShare = 0.15;

    /// <summary>The longest that a plan is.</summary>
    internal readonly double Horizon => (Steps - ((ShortSteps - LeastFirstShare) / 2)) * Step;

    internal readonly int TrajectoryCapacity => StatesIn(Horizon);

    internal readonly MotionLimits VehicleLimits => new(MaxAcceleration, MaxBraking, MaxJerk, MaxLateralAcceleration);

    internal readonly MotionLimits ComfortLimits =>
        new(ComfortAcceleration, ComfortBraking, ComfortJerk, ComfortLateralAcceleration) { LateralJerk = ComfortJerk };

    /// <summary>A front that stops within this of a line is a little over it, and not yet in the junction. Metres.</summary>
    internal readonly double MostOvershoot => Math.Min(Length / 2, 3);

    /// <summary>The speed that comfortable braking takes off within one short interval. m/s.</summary>
    internal readonly double CreepSpeed => ComfortBraking * Step / 2;

    internal readonly Body Body => new(Length - RearOverhang, RearOverhang, Width / 2);

    internal readonly double MaxCurvature => Trig.Tan(MaxSteering) / Wheelbase;

    /// <summary>What the steering rate allows with straight wheels; with turned ones it allows more. 1/(m·s).</summary>
    internal readonly double MaxCurvatureRate => MaxSteeringRate / Wheelbase;

    internal readonly int StatesIn(double duration) => (int)((duration + Seconds.Instant) / OutputStep) + 1;

    internal readonly double CurvatureRateAt(double curvature) =>
        MaxCurvatureRate * (1 + (curvature * Wheelbase * curvature * Wheelbase));

    /// <summary>A mid-size passenger car among up to 256 obstacles, with a work limit and no deadline.</summary>
    public static PlannerConfig Default => new()
    {
        MaxObstacles = 256,
        MaxStates = 16_384,
        MaxVertices = 8192,
        MaxPathPoints = 2048,
        MaxRules = 16,
        Steps = 16,
        ShortSteps = 7,
        Step = 0.6,
        OutputStep = 0.1,
        WorkLimit = 84_000,
        Length = 4.508,
        Width = 1.610,
        RearOverhang = 0.83128,
        Wheelbase = 2.57892,
        MaxSteering = 1.0,
        MaxSteeringRate = 0.4,
        MaxSpeed = 50,
        MaxAcceleration = 6,
        MaxBraking = 8,
        MaxLateralAcceleration = 8,
        MaxJerk = 30,
        MaxPower = 80,
        ComfortAcceleration = 2.3,
        ComfortBraking = 3.8,
        ComfortLateralAcceleration = 4.2,
        ComfortJerk = 3.8,
        MaxSlope = 0.4,
        CruiseSpeed = 13.9,
        MinMargin = 1,
        Clearance = 0.1,
        Buffer = 0.3,
        BufferTime = 0.02,
        FollowingDistance = 3,
        FollowingTime = 1.5,
        FreeProbability = 0.9,
        MaxPredictionAge = 1,
        SwitchCost = 2,
        SwitchShare = 0.1,
        SpeedWeight = 1,
        OffsetWeight = 4,
        AccelerationWeight = 1,
        JerkWeight = 1,
        LateralSpeedWeight = 2,
        LateralAccelerationWeight = 2,
        LateralJerkWeight = 1,
        BufferWeight = 60,
        FollowingWeight = 3,
        OncomingWeight = 15,
        GoalWeight = 2000,
        LeadBraking = 10,
        ReactionTime = 0.3,
        VehicleGap = 0.5,
        PedestrianGap = 1,
        CyclistGap = 1.5,
        FullGapSpeed = 8,
    };
}

/// <summary>One set of limits on the motion, each a positive number. m/s², and m/s³ for the jerk.</summary>
internal readonly record struct MotionLimits(double Acceleration, double Braking, double Jerk, double Lateral)
{
    /// <summary>Only comfort limits it. The vehicle's own limit is its steering rate.</summary>
    public double LateralJerk { get; init; } = double.PositiveInfinity;
}
