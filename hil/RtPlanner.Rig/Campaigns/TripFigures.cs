namespace RtPlanner.Rig;

/// <summary>What summary.json adds for a trip through SUMO; docs/sumo.md defines each. The time is in seconds.</summary>
internal sealed record TripFigures(
    double Kilometres, long CollisionsAtFault, long CollisionsNotAtFault, long NearMisses, long HardBrakings, double BlockedTime)
{
    /// <summary>Null with no trips.</summary>
    public static TripFigures? Sum(IReadOnlyList<TripFigures> trips) => trips.Count == 0 ? null : new TripFigures(
        trips.Sum(trip => trip.Kilometres), trips.Sum(trip => trip.CollisionsAtFault),
        trips.Sum(trip => trip.CollisionsNotAtFault), trips.Sum(trip => trip.NearMisses),
        trips.Sum(trip => trip.HardBrakings), trips.Sum(trip => trip.BlockedTime));

    public override string ToString() =>
        $"{Kilometres:0.0} km, blocked for {BlockedTime:0} s, collisions {CollisionsAtFault} at fault and "
        + $"{CollisionsNotAtFault} not, near misses {NearMisses}, hard brakings {HardBrakings}";
}
