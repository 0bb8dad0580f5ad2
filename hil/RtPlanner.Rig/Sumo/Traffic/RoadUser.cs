namespace RtPlanner.Rig;

/// <summary>A place on a lane, and how badly a pose fits it.</summary>
internal readonly record struct LaneMatch(Lane Lane, double Along, double Offset, double Misfit);

/// <summary>A vehicle or person that the sensors are tracking, with what its past and the map tell of it.</summary>
internal sealed class RoadUser(int number, Network network)
{
    /// <summary>Two directions are the same way if they are within 30°.</summary>
    public const double SameWayCosine = 0.87;

    /// <summary>m/s.</summary>
    private const double StandingSpeed = 0.1;

    /// <summary>The time over which acceleration and drift are averaged. Seconds.</summary>
    private const double Memory = 0.4;

    /// <summary>A direction or an offset that is off by this adds 1 to a lane's misfit. Radians; metres.</summary>
    private const double AngleDoubt = 0.35, OffsetDoubt = 0.8;

    /// <summary>Lanes that fit worse than the best by more than this are dropped, as are all beyond this angle. Radians.</summary>
    private const double MisfitRange = 1, LaneAngle = 1.3;

    /// <summary>A lane that does not follow from those of the step before has this much more misfit.</summary>
    private const double JumpMisfit = 2;

    /// <summary>A sideways speed above this is a jump from one lane to another. m/s.</summary>
    private const double FastestDrift = 3;

    private bool _isNew = true;

    /// <summary>Its id for the planner.</summary>
    public int Number => number;

    public Detection Seen { get; private set; }

    public Box Body { get; private set; }

    public double Acceleration { get; private set; }

    /// <summary>Its speed to the left across its lane. m/s.</summary>
    public double Drift { get; private set; }

    /// <summary>How long it has stood with no reason that can be seen. Seconds.</summary>
    public double IdleTime { get; set; }

    /// <summary>How long it has stood, for whatever reason. Seconds.</summary>
    public double StandingTime { get; private set; }

    public bool Stands => Seen.Speed < StandingSpeed;

    /// <summary>The lanes that its front may be on, the likeliest first. Several overlap in a junction.</summary>
    public List<LaneMatch> Lanes { get; private set; } = [];

    public ObstacleType Type { get; set; }

    public void Update(Detection seen, double elapsed)
    {
        double gain = _isNew ? 0 : elapsed / (Memory + elapsed);
        bool moved = _isNew || seen.Front != Seen.Front;
        Acceleration += gain * (((seen.Speed - Seen.Speed) / elapsed) - Acceleration);
        (Seen, Body, _isNew) = (seen, seen.Body, false);
        StandingTime = Stands ? StandingTime + elapsed : 0;

        var before = Lanes;
        Lanes = moved && !seen.IsPerson ? Match() : Lanes;
        double drift = before.Count > 0 && Lanes.Count > 0 && before[0].Lane == Lanes[0].Lane
            ? (Lanes[0].Offset - before[0].Offset) / elapsed : Drift;
        Drift += gain * ((Math.Abs(drift) < FastestDrift ? drift : 0) - Drift);
    }

    private static bool Continues(Lane before, Lane lane) =>
        before.Edge == lane.Edge || lane.Within?.From == before || before.Within?.To == lane
        || (before.Within is not null && before.Within == lane.Within);

    private List<LaneMatch> Match()
    {
        var (matches, heading) = (new List<LaneMatch>(), Vec.Towards(Seen.Heading));
        foreach (var lane in network.LanesNear(Seen.Front, 0))
        {
            if (lane.IsFootway || (lane.Edge.Kind != EdgeKind.Road && lane.Within is null))
            {
                continue;
            }

            var (along, offset) = lane.Centre.Project(Seen.Front);
            double turn = (lane.Centre.At(along) - lane.Centre.At(along - Seen.Length)).AngleTo(heading);
            double beyond = Math.Abs((Seen.Front - lane.Centre.At(along)).Dot(lane.Centre.DirectionAt(along, 0.01)));
            bool isPastAnEnd = (along <= 0 || along >= lane.Centre.Length) && beyond > 0.1;
            if (Math.Abs(offset) <= (lane.Width / 2) + 0.2 && Math.Abs(turn) <= LaneAngle)
            {
                var misfit = new Vec(turn / AngleDoubt, offset / OffsetDoubt);
                bool jumps = Lanes.Count > 0 && !Lanes.Exists(match => Continues(match.Lane, lane));
                int doubts = (jumps ? 1 : 0) + (isPastAnEnd ? 2 : 0) + (lane.Allows(Seen.Class) ? 0 : 1);
                matches.Add(new LaneMatch(lane, along, offset, misfit.Dot(misfit) + (JumpMisfit * doubts)));
            }
        }

        matches.Sort((a, b) => a.Misfit.CompareTo(b.Misfit));
        return matches.FindAll(match => match.Misfit <= matches[0].Misfit + MisfitRange
            && (match == matches[0] || match.Lane.Edge.Kind != EdgeKind.Road));
    }
}
