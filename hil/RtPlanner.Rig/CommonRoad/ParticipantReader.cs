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
        var sightings = ReadStates(states, size);
        for (int i = sightings.Count - 1; i > 0; i--)
        {
            if (sightings[i].Value.Step == sightings[i - 1].Value.Step)
            {
                // Some tools repeat the initial state as the first of the trajectory, where a point mass has no orientation.
                var (first, repeat) = (sightings[i - 1].Value, sightings[i].Value);
                double heading = sightings[i].Tag.Find("orientation") is null ? first.Heading : repeat.Heading;
                sightings.RemoveAt(repeat with { Speed = first.Speed, Heading = heading } == first ? i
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

    /// <summary>In order of step.</summary>
    private static List<(XmlTag Tag, Sighting Value)> ReadStates(XmlTag[] tags, Box size)
    {
        var states = tags.Select(tag => (Tag: tag, Step: StepOf(tag), Place: PlaceOf(tag["position"]), Motion: Motion.Of(tag)))
            .OrderBy(state => state.Step).ToList();
        var headings = Motion.Headings([.. states.Select(state => (state.Place.Centre, state.Motion))]);
        return [.. states.Zip(headings, (state, heading) => (state.Tag, new Sighting(
            state.Step, state.Place.Centre, heading.Middle, state.Motion.Speed?.Middle,
            Envelope(size, heading, state.Place.Areas))))];
    }

    private static int StepOf(XmlTag state) => state.Find("time") is { } time ? (int)ValueReader.Steps(time).Low
        : state.Is("initialState") ? 0 : throw state.Problem("has no time");

    /// <summary>An exact position has no areas.</summary>
    private static (Vec Centre, Polygon[] Areas) PlaceOf(XmlTag position)
    {
        if (position.Find("point") is { } point)
        {
            return (ValueReader.Point(point), []);
        }

        Polygon[] areas = [.. ValueReader.AtLeastOneShape(position).Select(part => part.Placed())];
        double total = areas.Sum(area => area.Area);
        var centre = total > 0
            ? areas.Aggregate(default(Vec), (sum, area) => sum + (area.Centroid * (area.Area / total)))
            : areas[0].Centroid;
        return (centre, areas);
    }

    /// <summary>The size of a rectangle around every pose that an uncertain state allows; null for an exact one.</summary>
    private static Vec? Envelope(Box size, Interval heading, Polygon[] areas)
    {
        if (areas.Length == 0)
        {
            return heading.Width > 0 ? Swept(size, heading) : null;
        }

        var spread = Box.Around(areas.SelectMany(area => area.Corners), heading.Middle);
        return Swept(size, heading) + new Vec(spread.Length, spread.Width);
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
