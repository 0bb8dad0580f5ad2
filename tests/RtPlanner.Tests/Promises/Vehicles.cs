namespace RtPlanner.Tests.Promises;

/// <summary>Vehicles that differ from the default car in size, steering and power.</summary>
internal static class Vehicles
{
    public static (string Name, PlannerConfig Config)[] All { get; } =
    [
        ("car", PlannerConfig.Default),
        ("van", Sized(length: 6.4, width: 2.05, overhang: 1.35, wheelbase: 4.0, steering: 0.72) with
        {
            MaxSpeed = 36, MaxAcceleration = 2.8, MaxBraking = 6.5, MaxLateralAcceleration = 5.5, MaxJerk = 18, MaxPower = 35,
            ComfortAcceleration = 1.6, ComfortBraking = 3.2, ComfortLateralAcceleration = 2.8, ComfortJerk = 2.6,
            Clearance = 0.15,
        }),
        ("bus", Sized(length: 11.6, width: 2.5, overhang: 3.1, wheelbase: 5.8, steering: 0.85) with
        {
            MaxSpeed = 22, MaxAcceleration = 1.6, MaxBraking = 5.5, MaxLateralAcceleration = 3.5, MaxJerk = 9, MaxPower = 13,
            ComfortAcceleration = 1.1, ComfortBraking = 1.9, ComfortLateralAcceleration = 1.7, ComfortJerk = 1.8, Clearance = 0.2,
        }),
        ("shuttle", Sized(length: 4.7, width: 2.1, overhang: 0.9, wheelbase: 2.9, steering: 0.5) with
        {
            MaxSpeed = 7, MaxAcceleration = 1.4, MaxBraking = 3.5, MaxLateralAcceleration = 2.5, MaxJerk = 7, MaxPower = 10,
            ComfortAcceleration = 0.9, ComfortBraking = 1.3, ComfortLateralAcceleration = 1.2, ComfortJerk = 1.2, CruiseSpeed = 6,
        }),
    ];

    private static PlannerConfig Sized(double length, double width, double overhang, double wheelbase, double steering) =>
        PlannerConfig.Default with
        {
            Length = length,
            Width = width,
            RearOverhang = overhang,
            Wheelbase = wheelbase,
            MaxSteering = steering,
        };
}
