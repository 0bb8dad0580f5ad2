namespace RtPlanner.Rig;

/// <summary>Keeps track of the road users in sight from step to step, numbers them, and tells what each is.</summary>
internal sealed class Tracker(Network network)
{
    /// <summary>A vehicle counts as parked once it has stood for this long with no reason that can be seen. Seconds.</summary>
    private const double ParkingTime = 8;

    /// <summary>A vehicle that stands this near the end of its lane, or behind something, has a reason. Metres.</summary>
    private const double WaitingReach = 15;

    /// <summary>
    /// Something is on another level if it is this much higher or lower, beyond what this slope explains. Metres.
    /// </summary>
    private const double Headroom = 3, SteepestSlope = 0.1;

    private Dictionary<(string, bool), RoadUser> _known = [];
    private int _numbered;

    public List<RoadUser> Users { get; } = [];

    public void Update(Detection ego, IReadOnlyList<Detection> traffic)
    {
        Users.Clear();
        foreach (var seen in traffic)
        {
            if (Math.Abs(seen.Height - ego.Height) < Headroom + (SteepestSlope * seen.Front.DistanceTo(ego.Front)))
            {
                Users.Add(_known.GetValueOrDefault((seen.Id, seen.IsPerson)) ?? new RoadUser(++_numbered, network));
                Users[^1].Update(seen, Drive.CyclePeriod);
            }
        }

        _known = Users.ToDictionary(user => (user.Seen.Id, user.Seen.IsPerson));
        foreach (var user in Users)
        {
            user.IdleTime = user.Stands && !user.Seen.IsPerson && !IsWaiting(user, ego) ? user.IdleTime + Drive.CyclePeriod : 0;
            user.Type = TypeOf(user);
        }
    }

    private static ObstacleType TypeOf(RoadUser user) => user.Seen switch
    {
        { IsPerson: true } => ObstacleType.Pedestrian,
        { Class: "bicycle" or "moped" } => ObstacleType.Cyclist,
        { Blinks: Indicators.Both } when user.Stands => ObstacleType.Parked,
        _ => user.IdleTime > ParkingTime ? ObstacleType.Parked : ObstacleType.Vehicle,
    };

    private bool IsWaiting(RoadUser user, Detection ego)
    {
        if (user.Lanes is not [var (lane, along, _, _), ..])
        {
            return false;
        }

        var heading = Vec.Towards(user.Seen.Heading);
        bool IsJustAhead(Box other) => other.Centre - user.Seen.Front is var away && heading.Dot(away) > 0
            && heading.Dot(away) < WaitingReach + (other.Length / 2) && Math.Abs(heading.Cross(away)) < lane.Width * 0.75;
        return lane.Within is not null || lane.Centre.Length - along < WaitingReach || IsJustAhead(ego.Body)
            || Users.Exists(other => other.Type != ObstacleType.Parked && IsJustAhead(other.Body));
    }
}
