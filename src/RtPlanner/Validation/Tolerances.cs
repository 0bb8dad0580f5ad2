namespace RtPlanner;

/// <summary>What the validator lets pass. These define the promises; they are not tuned, and docs/safety.md lists them.</summary>
internal static class Tolerances
{
    /// <summary>Distances to predictions beyond this are not worked out. Metres.</summary>
    public const double NearDistance = 3;

    /// <summary>A gap that is under the clearance is worked out to within this. Metres.</summary>
    public const double GapResolution = 0.002;

    /// <summary>
    /// An obstacle that need not be cleared is named as a threat once it is this far inside the clearance. Metres.
    /// </summary>
    public const double NamedShortfall = 0.008;

    /// <summary>A vehicle behind follows the ego if the two are at most this far apart across the road. Metres.</summary>
    public const double FollowerSideGap = 0.75;

    /// <summary>The body may be this far over the road's edge, which is less than any map can tell. Metres.</summary>
    public const double RoadEdge = 0.025;

    /// <summary>A body that starts further than this over the edge starts off the road. Metres.</summary>
    public const double StartsOffRoad = 0.011;

    /// <summary>Its tail swings out as it steers back, by this many times its depth and at most by this much. Metres.</summary>
    public const double SwingFactor = 4, MostSwing = 0.3;

    /// <summary>The front may be this far over a stop line. Metres.</summary>
    public const double StopLine = 0.01;

    /// <summary>
    /// A vehicle that finishes a stop over the line may roll this much further than comfortable braking needs. Metres.
    /// </summary>
    public const double RollOn = 0.3;

    /// <summary>On speed limits, and on the top speed. m/s.</summary>
    public const double Speed = 0.08;

    /// <summary>On a pose that must follow from the state before it. Metres, radians.</summary>
    public const double Position = 0.01, Heading = 0.001;

    /// <summary>On accelerations and jerks, in m/s² and m/s³, and on the steering angle and its rate, in rad and rad/s.</summary>
    public const double Acceleration = 0.01, Steering = 5e-7;

    /// <summary>On lateral acceleration, on the friction circle and on power, as shares of their limits.</summary>
    public const double LateralShare = 0.01, PowerShare = 0.03;

    /// <summary>A start beyond a limit on lateral acceleration or the friction circle has this long to return. Seconds.</summary>
    public const double LateralRecovery = 1.95;

    /// <summary>
    /// A start above the speed limit slows down with at least this share of the comfortable braking, after this delay in seconds.
    /// </summary>
    public const double SpeedRecoveryShare = 0.1, SpeedRecoveryDelay = 2;
}
