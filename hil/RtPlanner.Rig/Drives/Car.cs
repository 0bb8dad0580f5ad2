namespace RtPlanner.Rig;

/// <summary>CommonRoad's vehicle 2, a BMW 320i. SI units.</summary>
internal static class Car
{
    public const double Length = 4.508, Width = 1.610;

    /// <summary>From the centre of the body to each axle.</summary>
    public const double ToFrontAxle = 1.15620, ToRearAxle = 1.42272;

    public const double Wheelbase = ToFrontAxle + ToRearAxle;

    public const double MaxSteering = 1.066, MaxSteeringRate = 0.4, MaxSpeed = 50.8;

    /// <summary>The most acceleration in any direction.</summary>
    public const double Grip = 11.5;

    /// <summary>The most forward acceleration times speed.</summary>
    public const double MaxPower = Grip * 7.319;

    /// <summary>The front is over a stop line once it is this far past it.</summary>
    public const double StopLineSlack = 0.2;

    public static Chassis Chassis { get; } = new(Length, Width, ToRearAxle, Wheelbase);

    public static Vec RearAxleOf(in VehicleState state) => new(state.X, state.Y);

    public static Vec CentreOf(in VehicleState state) => Chassis.CentreOf(state);

    public static Box BodyOf(in DrivenState state) => Chassis.BodyOf(state);
}

/// <summary>The size of the driven vehicle. <paramref name="ToRearAxle"/> is from the centre of the body. Metres.</summary>
internal sealed record Chassis(double Length, double Width, double ToRearAxle, double Wheelbase)
{
    /// <summary>From the rear axle to the front of the body.</summary>
    public double Nose => ToRearAxle + (Length / 2);

    public Vec CentreOf(in VehicleState state) => Car.RearAxleOf(state) + (Vec.Towards(state.Heading) * ToRearAxle);

    public Vec FrontOf(in DrivenState state) => state.Centre + (Vec.Towards(state.Heading) * (Length / 2));

    public Box BodyOf(in DrivenState state) => new(state.Centre, state.Heading, Length, Width);

    public double CurvatureOf(double steering) => Trig.Tan(steering) / Wheelbase;

    public double SteeringFor(double curvature) => Trig.Atan(curvature * Wheelbase);
}
