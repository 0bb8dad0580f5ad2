using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// What a cycle's friction, gradient and time gap make of the configuration. The tyres bear one friction circle,
/// (acceleration + <see cref="Climb"/>)² + lateral² ≤ <see cref="Grip"/>². The comfortable limits lie inside it all together, and
/// the vehicle's limits each by itself. No limit is ever raised.
/// </summary>
internal readonly struct Conditions
{
    /// <summary>m/s².</summary>
    private const double Gravity = 9.81;

    /// <summary>
    /// The friction of a dry road, which is assumed if none is given, unless a limit of the vehicle needs more.
    /// </summary>
    private const double DryFriction = 0.95;

    /// <summary>The share of the grip that one limit may take. That leaves 0.31 of it at right angles.</summary>
    private const double MostShare = 0.95;

    /// <summary>The share that a comfortable limit may take. Up to 0.618, two of them fit the circle on any gradient.</summary>
    private const double ComfortShare = 0.6;

    /// <summary>The vehicle ahead may have better tyres, by this factor.</summary>
    private const double LeadGripFactor = 1.25;

    /// <summary>Braking leaves grip for this many times the lateral acceleration, so that errors can be corrected.</summary>
    private const double SteeringReserve = 1.15;

    /// <summary>No limit falls below this, however steep or slippery the road. m/s².</summary>
    private const double LeastLimit = 0.1;

    public Conditions(in PlannerConfig given, in Situation situation)
    {
        double normal = Gravity / Line.Length(1, situation.Gradient);
        double most = Max(Max(given.MaxBraking, given.MaxAcceleration), given.MaxLateralAcceleration);
        Grip = situation.Friction > 0 ? situation.Friction * normal : Max(DryFriction * normal, most / MostShare);
        Climb = situation.Gradient * normal;
        double uphill = Max(Climb, 0), downhill = Max(-Climb, 0), across = Beside(Climb);

        Config = given;
        Config.FollowingTime = situation.FollowingTime > 0 ? situation.FollowingTime : given.FollowingTime;
        Config.MaxAcceleration = Lower(given.MaxAcceleration - uphill, (MostShare * Grip) - Climb);
        Config.MaxBraking = Lower(given.MaxBraking - downhill, (MostShare * Grip) + Climb);
        Config.MaxLateralAcceleration = Lower(given.MaxLateralAcceleration, MostShare * across);
        Config.LeadBraking = Lower(given.LeadBraking - downhill, (LeadGripFactor * Grip) + Climb);
        Config.ComfortAcceleration = Lower(Min(given.ComfortAcceleration, Config.MaxAcceleration), ComfortShare * (Grip - Climb));
        Config.ComfortBraking = Lower(Min(given.ComfortBraking, Config.MaxBraking), ComfortShare * (Grip + Climb));
        Config.ComfortLateralAcceleration = Lower(given.ComfortLateralAcceleration, ComfortShare * across);
        HasCircle =
            Line.Length(Max(Config.MaxBraking - Climb, Config.MaxAcceleration + Climb), Config.MaxLateralAcceleration) > Grip;
    }

    /// <summary>The configuration with the limits that hold in this cycle. Capacities and the body are unchanged.</summary>
    public readonly PlannerConfig Config;

    /// <summary>The radius of the friction circle. m/s².</summary>
    public readonly double Grip;

    /// <summary>The part of gravity that acts against the vehicle, negative downhill. m/s².</summary>
    public readonly double Climb;

    /// <summary>Whether the vehicle's limits, all used at once, would leave the circle.</summary>
    public readonly bool HasCircle;

    /// <summary>The part of the drive's acceleration, and so of its power, that goes into the hill. m/s².</summary>
    public double Uphill => Max(Climb, 0);

    /// <summary>The lateral acceleration that the circle leaves beside an acceleration within the limits. m/s².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LateralBeside(double acceleration) => HasCircle
        ? Max(Beside(Clamp(acceleration, -Config.MaxBraking, Config.MaxAcceleration) + Climb), LeastLimit)
        : double.PositiveInfinity;

    /// <summary>The braking that the circle leaves beside a lateral acceleration within the limit. m/s².</summary>
    public double BrakingBeside(double lateral) =>
        Lower(Config.MaxBraking, Beside(Min(SteeringReserve * lateral, Config.MaxLateralAcceleration)) + Climb);

    private static double Lower(double limit, double other) => Max(Min(limit, other), LeastLimit);

    private double Beside(double used) => Math.Sqrt(Max((Grip * Grip) - (used * used), 0));
}
