namespace RtPlanner.Rig;

/// <summary>Reads an <c>obstacle</c> of version 2018b, or a <c>staticObstacle</c> or <c>dynamicObstacle</c> of 2020a.</summary>
internal static class ParticipantReader
{
    public static Participant Read(XmlTag tag)
    {
        bool isStatic = tag.Is("staticObstacle") || tag.Find("role")?.OneOf("static", "dynamic") == "static";
        var shape = ValueReader.AtLeastOneShape(tag["shape"]);
        var size = Box.Around(shape.SelectMany(part => part.Placed().Corners), 0);
        XmlTag[] states = [tag["initialState"], .. (isStatic ? null : tag.Find("trajectory"))?.All("state") ?? []];
        var sightings =
            states.Select(state => (Tag: state, Value: ReadState(state, size))).OrderBy(state => state.Value.Step).ToList();
        for (int i = sightings.Count - 1; i > 0; i--)
        {
            if (sightings[i].Value.Step == sightings[i - 1].Value.Step)
            {
                // Some tools repeat the initial state as the first of the trajectory.
                sightings.RemoveAt(sightings[i].Value with { Speed = null } == sightings[i - 1].Value with { Speed = null } ? i
                    : throw sightings[i].Tag.Problem(
                        $"is at step {sightings[i].Value.Step}, as is another on line {sightings[i - 1].Tag.Line}"));
            }
        }

        var claims =
            from entry in (isStatic ? null : tag.Find("occupancySet"))?.All("occupancy") ?? []
            let claim = new Claim(ValueReader.Steps(entry["time"]),
                [.. ValueReader.AtLeastOneShape(entry["shape"]).Select(part => part.Placed())])
            orderby claim.Steps.Low
            select claim;
        string type = tag.Find("type")?.Text().ToLowerInvariant() ?? "unknown";
        return new Participant(tag["id"].Integer(), type, isStatic, shape,
            [.. sightings.Select(state => state.Value)], [.. claims]);
    }

    private static Sighting ReadState(XmlTag state, Box size)
    {
        int step = state.Find("time") is { } time ? (int)ValueReader.Steps(time).Low
            : state.Is("initialState") ? 0 : throw state.Problem("has no time");
        var heading = state.Find("orientation") is { } orientation ? ValueReader.Angle(orientation) : default;
        double? speed = state.Find("velocity") is { } velocity ? ValueReader.Speed(velocity).Middle : null;
        if (state["position"].Find("point") is { } point)
        {
            return new Sighting(step, ValueReader.Point(point), heading.Middle,
                speed, heading.Width > 0 ? Swept(size, heading) : null);
        }

        Polygon[] areas = [.. ValueReader.AtLeastOneShape(state["position"]).Select(part => part.Placed())];
        double total = areas.Sum(area => area.Area);
        var centre = total > 0
            ? areas.Aggregate(default(Vec), (sum, area) => sum + (area.Centroid * (area.Area / total)))
            : areas[0].Centroid;
        var spread = Box.Around(areas.SelectMany(area => area.Corners), heading.Middle);
        return new Sighting(step, centre, heading.Middle, speed, Swept(size, heading) + new Vec(spread.Length, spread.Width));
    }

    /// <summary>
    /// The length and width that a rectangle sweeps as it turns through an interval; neither grows past the diagonal.
    /// </summary>
    private static Vec Swept(Box size, Interval heading)
    {
        double Extent(double along, double across) =>
            new Vec(along, across).Dot(Vec.Towards(Math.Min(heading.Width / 2, new Vec(along, across).Angle)));

        return new Vec(Extent(size.Length, size.Width), Extent(size.Width, size.Length));
    }
}
