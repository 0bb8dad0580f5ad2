namespace RtPlanner.Tests;

/// <summary>Vehicles of different sizes and tempers.</summary>
internal static class Fleet
{
    public static string[] Names => ["car", "van", "bus", "shuttle"];

    public static PlannerConfig Config(string name) => name switch
    {
        "van" => With(Sized(6.2, 2.05, 1.3, 3.8, 0.65, 36), (2.8, 6.5, 18, 5.5), (1.4, 2.8, 2.5, 2.8), power: 35),
        "bus" => With(Sized(11.8, 2.5, 3.2, 6, 0.8, 24), (1.6, 5.5, 9, 3.8), (0.9, 1.8, 1.6, 1.7), power: 14),
        "shuttle" => With(Sized(4.4, 2, 0.7, 3, 0.5, 7), (1.3, 3.5, 7, 2.8), (0.6, 1.3, 1.2, 1.3), power: 12),
        _ => PlannerConfig.Default,
    };

    private static PlannerConfig Sized(double length, double width, double rear, double wheelbase, double steering, double speed) =>
        PlannerConfig.Default with
        {
            Length = length,
            Width = width,
            RearOverhang = rear,
            Wheelbase = wheelbase,
            MaxSteering = steering,
            MaxSpeed = speed,
        };

    private static PlannerConfig With(
        PlannerConfig c, (double, double, double, double) most, (double, double, double, double) comfortable, double power)
    {
        (c.MaxAcceleration, c.MaxBraking, c.MaxJerk, c.MaxLateralAcceleration) = most;
        (c.ComfortAcceleration, c.ComfortBraking, c.ComfortJerk, c.ComfortLateralAcceleration) = comfortable;
        return c with { MaxPower = power };
    }
}
