namespace RtPlanner.Rig;

/// <summary>
/// One part of a shape. When its owner turns, the part turns about its own <paramref name="Pivot"/>, which only shifts:
/// that is how CommonRoad's own tools place a shape.
/// </summary>
/// <param name="Pivot">The centre of a rectangle or circle, or the centroid of a polygon.</param>
/// <param name="Corners">Relative to the pivot.</param>
/// <param name="Rectangle">The part itself, if it is a rectangle.</param>
internal sealed record ShapePart(Vec Pivot, Vec[] Corners, Box? Rectangle = null)
{
    public Polygon Placed(Vec position = default, double heading = 0)
    {
        var axis = Vec.Towards(heading);
        return new Polygon(Array.ConvertAll(Corners, corner => position + Pivot + corner.Turned(axis)));
    }
}

/// <summary>A recorded state of a participant.</summary>
/// <param name="Step">When.</param>
/// <param name="Position">The origin of its shape.</param>
/// <param name="Heading">The middle of the interval, if it is one.</param>
/// <param name="Speed">Likewise; null if the file gives none.</param>
/// <param name="Envelope">For an uncertain state, the size of a rectangle around every pose that it allows.</param>
internal readonly record struct Sighting(int Step, Vec Position, double Heading, double? Speed, Vec? Envelope);

/// <summary>Ground that a set-based prediction claims during some steps, in world coordinates.</summary>
internal sealed record Claim(Interval Steps, IReadOnlyList<Polygon> Areas)
{
    public IReadOnlyList<Polygon> Hulls => field ??= [.. Areas.Select(area => ConvexCover.Hull(area.Corners))];
}

/// <summary>
/// An obstacle of a scenario. A moving one is absent at any step for which it has neither a sighting nor a claim.
/// </summary>
/// <param name="Id">As in the file.</param>
/// <param name="Type">Such as car or pedestrian, in lower case.</param>
/// <param name="IsStatic">Whether its one sighting holds for all time.</param>
/// <param name="Shape">At least one part.</param>
/// <param name="Sightings">At least one, in rising order of step.</param>
/// <param name="Claims">Its occupancy set, in rising order of first step.</param>
internal sealed record Participant(int Id, string Type, bool IsStatic,
    IReadOnlyList<ShapePart> Shape, Sighting[] Sightings, IReadOnlyList<Claim> Claims)
{
    /// <summary>What the planner is told that it is. Whatever is static counts as parked, since it will never move off.</summary>
    public ObstacleType ObstacleType => IsStatic ? ObstacleType.Parked : Type switch
    {
        "car" or "truck" or "bus" or "motorcycle" or "taxi" or "priorityvehicle" or "train" => ObstacleType.Vehicle,
        "parkedvehicle" => ObstacleType.Parked,
        "bicycle" => ObstacleType.Cyclist,
        "pedestrian" => ObstacleType.Pedestrian,
        _ => ObstacleType.Unknown,
    };

    /// <summary>The index of the last sighting at or before a step, or −1.</summary>
    public int LastSightingBy(int step)
    {
        var (low, high) = (0, Sightings.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Sightings[middle].Step <= step ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }

    /// <summary>The index of the sighting that holds at a step, or −1.</summary>
    public int SightingAt(int step) =>
        IsStatic ? 0 : LastSightingBy(step) is >= 0 and int last && Sightings[last].Step == step ? last : -1;

    /// <summary>The ground that it covers at a step, exactly.</summary>
    public IEnumerable<Polygon> AreasAt(int step) =>
        (SightingAt(step) is >= 0 and int index ? AreasOf(Sightings[index]) : [])
        .Concat(Claims.Where(claim => claim.Steps.Contains(step)).SelectMany(claim => claim.Areas));

    public IEnumerable<Polygon> AreasOf(Sighting sighting) =>
        sighting.Envelope is null
            ? Shape.Select(part => part.Placed(sighting.Position, sighting.Heading))
            : [BoxOf(sighting).Outline()];

    /// <summary>A rectangle around it; exact if it is one.</summary>
    public Box BoxOf(Sighting sighting) =>
        sighting.Envelope is { } size ? new Box(sighting.Position, sighting.Heading, size.X, size.Y)
        : Shape is [{ Rectangle: { } own }]
        ? own with { Centre = own.Centre + sighting.Position, Heading = own.Heading + sighting.Heading }
        : Box.Around(AreasOf(sighting).SelectMany(area => area.Corners), sighting.Heading);
}
