namespace RtPlanner.Tests;

/// <summary>One seeded variation of an example: a vehicle, the side that traffic keeps to, and random numbers.</summary>
internal sealed class Variant(string vehicle, int seed)
{
    private readonly Random _random = new((Fleet.Names.Length * seed) + Array.IndexOf(Fleet.Names, vehicle));

    public int Seed => seed;

    public PlannerConfig Config { get; set; } = Fleet.Config(vehicle);

    /// <summary>The sign of y on the side where one overtakes: 1 in right-hand traffic, and −1 in left-hand traffic.</summary>
    public int Side => seed % 2 == 0 ? 1 : -1;

    public static IEnumerable<Variant> Of(string vehicle, int usualSeeds) =>
        Enumerable.Range(0, Checkout.Cases(usualSeeds)).Select(seed => new Variant(vehicle, seed));

    public double Between(double least, double most) => _random.Between(least, most);

    /// <summary>A speed from a range, which is scaled down for a vehicle that is too slow for it.</summary>
    public double Speed(double least, double most) => Between(least, most) * Math.Min(1, 0.95 * Config.MaxSpeed / most);

    /// <summary>The distance in which the hardest braking takes off a speed, a little on the long side.</summary>
    public double HardStop(double speed) => Stop(speed, Config.MaxBraking, Config.MaxJerk);

    public double ComfortableStop(double speed) => Stop(speed, Config.ComfortBraking, Config.ComfortJerk);

    /// <summary>Sets off on a road that is given for right-hand traffic.</summary>
    public Journey Start(PathPoint[] path, double speed, double offset = 0) =>
        new($"{vehicle}, seed {seed}", Journey.Mirrored(path, Side), speed, Config, Side * offset);

    private static double Stop(double speed, double braking, double jerk) => speed * ((speed / braking) + (braking / jerk)) / 2;
}
