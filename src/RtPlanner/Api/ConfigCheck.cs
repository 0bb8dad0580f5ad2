namespace RtPlanner;

/// <summary>The limits of every setting.</summary>
internal static class ConfigCheck
{
    /// <summary>The most intervals; masks of intervals are 64 bits wide, and the QP grows with the cube.</summary>
    public const int MaxSteps = 40;

    /// <summary>The longest body. Metres.</summary>
    public const int MaxBodyLength = 20;

    /// <summary>The heaviest weight, and the lightest of those that keep the cost definite.</summary>
    private const double Heaviest = 1e6, Lightest = 1e-3;

    public static bool Passes(in PlannerConfig c, ref Error error) =>
        Capacities(c, ref error) && Vehicle(c, ref error) && Manner(c, ref error) && Weights(c, ref error) && Care(c, ref error);

    private static Place Config => new("config");

    private static bool Capacities(in PlannerConfig c, ref Error error) =>
        error.Within(Config, "maxObstacles", c.MaxObstacles, 0, 4096)
        && error.Within(Config, "maxStates", c.MaxStates, 0, 1_000_000)
        && error.Within(Config, "maxVertices", c.MaxVertices, 0, 1_000_000)
        && error.Within(Config, "maxPathPoints", c.MaxPathPoints, 2, 1_000_000)
        && error.Within(Config, "maxRules", c.MaxRules, 0, 1024)
        && error.Within(Config, "steps", c.Steps, 4, MaxSteps)
        && error.Within(Config, "shortSteps", c.ShortSteps, 1, c.Steps)
        && error.Within(Config, "step", c.Step, 0.2, 2)
        && error.Within(Config, "outputStep", c.OutputStep, 0.01, Math.Min(c.Step / 2, 0.2))
        && error.Within(Config, "workLimit", c.WorkLimit, 0, 1e15)
        && error.Within(Config, "deadlineMicroseconds", c.DeadlineMicroseconds, 0, 1e9);

    private static bool Vehicle(in PlannerConfig c, ref Error error) =>
        error.Within(Config, "length", c.Length, 0.5, MaxBodyLength)
        && error.Within(Config, "width", c.Width, 0.2, 5)
        && error.Within(Config, "rearOverhang", c.RearOverhang, 0, c.Length / 2)
        && error.Within(Config, "wheelbase", c.Wheelbase, 0.2, c.Length - c.RearOverhang)
        && error.Within(Config, "maxSteering", c.MaxSteering, 0.05, 1.4)
        && error.Within(Config, "maxSteeringRate", c.MaxSteeringRate, 0.01, 10)
        && error.Within(Config, "maxSpeed", c.MaxSpeed, 0.5, 100)
        && error.Within(Config, "maxAcceleration", c.MaxAcceleration, 0.1, 20)
        && error.Within(Config, "maxBraking", c.MaxBraking, 0.5, 20)
        && error.Within(Config, "maxLateralAcceleration", c.MaxLateralAcceleration, 0.1, 20)
        && error.Within(Config, "maxJerk", c.MaxJerk, 0.1, 1000)
        && error.Within(Config, "maxPower", c.MaxPower, 1, 10_000);

    private static bool Manner(in PlannerConfig c, ref Error error) =>
        error.Within(Config, "comfortAcceleration", c.ComfortAcceleration, 0.1, c.MaxAcceleration)
        && error.Within(Config, "comfortBraking", c.ComfortBraking, 0.5, c.MaxBraking)
        && error.Within(Config, "comfortLateralAcceleration", c.ComfortLateralAcceleration, 0.1, c.MaxLateralAcceleration)
        && error.Within(Config, "comfortJerk", c.ComfortJerk, 0.1, c.MaxJerk)
        && error.Within(Config, "maxSlope", c.MaxSlope, 0.01, 0.7)
        && error.Within(Config, "cruiseSpeed", c.CruiseSpeed, 0.1, 100)
        && error.Within(Config, "minMargin", c.MinMargin, 0, 60)
        && error.Within(Config, "clearance", c.Clearance, 0, 5)
        && error.Within(Config, "buffer", c.Buffer, 0, 10)
        && error.Within(Config, "bufferTime", c.BufferTime, 0, 1)
        && error.Within(Config, "followingDistance", c.FollowingDistance, 0, 100)
        && error.Within(Config, "followingTime", c.FollowingTime, 0, 10)
        && error.Within(Config, "freeProbability", c.FreeProbability, 0.5, 0.99999)
        && error.Within(Config, "maxPredictionAge", c.MaxPredictionAge, 0, 1e9)
        && error.Within(Config, "switchCost", c.SwitchCost, 0, Heaviest)
        && error.Within(Config, "switchShare", c.SwitchShare, 0, 0.9);

    private static bool Care(in PlannerConfig c, ref Error error) =>
        error.Within(Config, "leadBraking", c.LeadBraking, 0.5, 20)
        && error.Within(Config, "reactionTime", c.ReactionTime, 0, 3)
        && error.Within(Config, "vehicleGap", c.VehicleGap, 0, 5)
        && error.Within(Config, "pedestrianGap", c.PedestrianGap, 0, 5)
        && error.Within(Config, "cyclistGap", c.CyclistGap, 0, 5)
        && error.Within(Config, "fullGapSpeed", c.FullGapSpeed, 0.5, 100);

    private static bool Weights(in PlannerConfig c, ref Error error) =>
        error.Within(Config, "speedWeight", c.SpeedWeight, 0, Heaviest)
        && error.Within(Config, "offsetWeight", c.OffsetWeight, 0, Heaviest)
        && error.Within(Config, "accelerationWeight", c.AccelerationWeight, 0, Heaviest)
        && error.Within(Config, "jerkWeight", c.JerkWeight, Lightest, Heaviest)
        && error.Within(Config, "lateralSpeedWeight", c.LateralSpeedWeight, 0, Heaviest)
        && error.Within(Config, "lateralAccelerationWeight", c.LateralAccelerationWeight, 0, Heaviest)
        && error.Within(Config, "lateralJerkWeight", c.LateralJerkWeight, Lightest, Heaviest)
        && error.Within(Config, "bufferWeight", c.BufferWeight, Lightest, Heaviest)
        && error.Within(Config, "followingWeight", c.FollowingWeight, Lightest, Heaviest)
        && error.Within(Config, "oncomingWeight", c.OncomingWeight, Lightest, Heaviest)
        && error.Within(Config, "goalWeight", c.GoalWeight, Lightest, Heaviest);
}
