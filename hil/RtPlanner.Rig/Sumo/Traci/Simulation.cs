namespace RtPlanner.Rig;

/// <summary>The indicators of a vehicle, as TraCI numbers them.</summary>
[Flags]
internal enum Indicators
{
    None = 0,
    Right = 1,
    Left = 2,
    Both = Right | Left,
}

/// <summary>What sensors could tell of a vehicle or a person. <paramref name="Class"/> is SUMO's word, such as bus.</summary>
internal readonly record struct Detection(
    string Id, string Class, Vec Front, double Height, double Heading, double Speed, double Length, double Width, Indicators Blinks)
{
    public bool IsPerson => Class == "pedestrian";

    public Box Body => new(Front - (Vec.Towards(Heading) * (Length / 2)), Heading, Length, Width);
}

/// <summary>
/// All that the rig asks of a running SUMO. Of other road users it asks only for what <see cref="Detection"/> holds.
/// </summary>
internal sealed class Simulation(TraciConnection connection) : IDisposable
{
    private const byte Step = 0x02, Close = 0x7F, GetVehicle = 0xA4, GetPerson = 0xAE, GetSimulation = 0xAB;
    private const byte SetVehicle = 0xC4, SetGui = 0xCC, SubscribeAround = 0x84, SubscribeLight = 0xD2, SubscribeVehicle = 0xD4;
    private const byte LightResponse = 0xE2, VehicleResponse = 0xE4;

    private const byte EndTime = 0x1D, LightState = 0x20, Position = 0x39, Speed = 0x40, Angle = 0x43, Length = 0x44;
    private const byte Class = 0x49, Width = 0x4D, Edges = 0x54, Signals = 0x5B, Now = 0x66, RouteIndex = 0x69;
    private const byte Departed = 0x74, StepLength = 0x7B, Expected = 0x7D, Zoom = 0xA0, Track = 0xA6;
    private const byte MoveToXY = 0xB4, RidesIn = 0xC3, IdList = 0x00, PreviousSpeed = 0x3C, TopSpeed = 0x41;
    private const byte LaneId = 0x51, LanePosition = 0x56, MoveTo = 0x5C, Parameter = 0x7E;
    private const byte SetRoute = 0xC6, Add = 0x80, RouteId = 0x53;

    /// <summary>TraCI's value for a time that is not given.</summary>
    private const double NoTime = -1073741824;

    /// <summary>
    /// The vehicle is put exactly where it is told, and counts as being on the nearest lane of its route. If SUMO may choose any
    /// lane, it drops the route at junctions, and the traffic there no longer knows which way the vehicle is coming.
    /// </summary>
    private const byte ExactlyAndOnRoute = 3;

    private static readonly byte[] OfVehicles = [Position, Angle, Speed, Length, Width, Class, Signals];

    private string _ego = "";
    private Network? _network;
    private RouteWindow? _window;

    // Where SUMO has the ego's front, and how far along its lane that was a step earlier.
    private (string Lane, double Along) _place = ("", 0);
    private double _alongBefore;

    /// <summary>The ego as SUMO has it; null once it has left the simulation.</summary>
    public Detection? Ego { get; private set; }

    public List<Detection> Traffic { get; } = [];

    /// <summary>For each watched light, a letter for each of its links.</summary>
    public Dictionary<string, string> Lights { get; } = [];

    public double StepSeconds => Get(GetSimulation, StepLength, "", TraciType.Number).Number();

    /// <summary>The time of the step that was last made, as SUMO's outputs label it.</summary>
    public double Time => Get(GetSimulation, Now, "", TraciType.Number).Number() - Drive.CyclePeriod;

    /// <summary>Infinite if the configuration has none.</summary>
    public double End => Get(GetSimulation, EndTime, "", TraciType.Number).Number() is >= 0 and double end
        ? end : double.PositiveInfinity;

    public bool ExpectsVehicles => Get(GetSimulation, Expected, "", TraciType.Integer).Integer() > 0;

    public List<string> Vehicles => Get(GetVehicle, IdList, "", TraciType.Texts).Texts();

    public List<string> JustDeparted => Get(GetSimulation, Departed, "", TraciType.Texts).Texts();

    public string ClassOf(string vehicle) => Get(GetVehicle, Class, vehicle, TraciType.Text).Text();

    public double TopSpeedOf(string vehicle) => Get(GetVehicle, TopSpeed, vehicle, TraciType.Number).Number();

    /// <summary>From the edge that it is on.</summary>
    public List<string> RouteOf(string vehicle) =>
    [
        .. Get(GetVehicle, Edges, vehicle, TraciType.Texts).Texts()
            .Skip(Get(GetVehicle, RouteIndex, vehicle, TraciType.Integer).Integer()),
    ];

    /// <summary>From now on, each step reports this vehicle and all within a range of it.</summary>
    public void Watch(string ego, Network network, IReadOnlyList<Edge> route, double vehicleRange, double personRange)
    {
        (_ego, _network, _window) = (ego, network, new RouteWindow(route));
        KeepRoute();
        ReadSubscription(connection.Send(
            Subscription(SubscribeVehicle, ego).Bytes([(byte)(OfVehicles.Length + 2), .. OfVehicles, LaneId, LanePosition])));
        Around(GetVehicle, vehicleRange, OfVehicles);
        Around(GetPerson, personRange, [Position, Angle, Speed, Length, Width, RidesIn]);

        void Around(byte domain, double range, byte[] variables) => ReadSubscription(connection.Send(
            Subscription(SubscribeAround, ego).Bytes(domain).Number(range).Bytes((byte)variables.Length).Bytes(variables)));
    }

    public void WatchLight(string id) => ReadSubscription(connection.Send(Subscription(SubscribeLight, id).Bytes(1, LightState)));

    /// <summary>Makes sumo-gui follow the ego from near by.</summary>
    public void Show(double zoom) => connection.Send(
        new TraciCommand(SetGui).Bytes(Track).Text("View #0").With(_ego),
        new TraciCommand(SetGui).Bytes(Zoom).Text("View #0").With(zoom));

    public void Advance() => ReadStep(connection.Send(new TraciCommand(Step).Number(0)));

    /// <summary>Makes a step, at the end of which the middle of the ego's front bumper is at a point.</summary>
    public void Advance(Vec front, double heading, double speed)
    {
        double degrees = (((90 - double.RadiansToDegrees(heading)) % 360) + 360) % 360;

        // SUMO takes the speed from the progress along a lane, which jumps in corners, and followers would brake for that.
        ReadStep(connection.Send(
        [
            .. NextPartOfRoute(),
            .. Reinsertion(),
            SetEgo(PreviousSpeed).With(speed),
            SetEgo(MoveToXY).Compound(6).With("").With(-1).With(front.X).With(front.Y).With(degrees)
                .Bytes(TraciType.Byte, ExactlyAndOnRoute),
            new TraciCommand(Step).Number(0),
        ]));
    }

    /// <summary>Ends the simulation, so that SUMO finishes its output files.</summary>
    public void Dispose()
    {
        try
        {
            connection.Send(new TraciCommand(Close));
        }
        catch (SumoException)
        {
            // It is gone already.
        }

        connection.Dispose();
    }

    private static TraciCommand Subscription(byte code, string id) => new TraciCommand(code).Number(NoTime).Number(NoTime).Text(id);

    /// <summary>Null for a person who rides in a vehicle.</summary>
    private static Detection? ReadDetection(TraciAnswer answer, string id, bool isPerson)
    {
        double Next() => answer.Variable(TraciType.Number).Number();
        var seen = new Detection(
            id, "pedestrian", new Vec(answer.Variable(TraciType.Position3D).Number(), answer.Number()), answer.Number(),
            Heading: double.DegreesToRadians(90 - Next()), Speed: Next(), Length: Next(), Width: Next(), Indicators.None);
        string last = answer.Variable(TraciType.Text).Text();
        if (isPerson)
        {
            return last.Length == 0 ? seen : null;
        }

        return seen with { Class = last, Blinks = (Indicators)answer.Variable(TraciType.Integer).Integer() & Indicators.Both };
    }

    /// <summary>The rig follows the route that the ego departed with, so SUMO must not choose another on the way.</summary>
    private void KeepRoute()
    {
        var answer = connection.Send(new TraciCommand(GetVehicle).Bytes(Parameter).Text(_ego).With("has.rerouting.device"));
        _ = (answer.Response(), answer.Byte(), answer.Text());
        if (answer.Typed(TraciType.Text).Text() == "true")
        {
            connection.Send(SetEgo(Parameter).Compound(2).With("device.rerouting.period").With("0"));
        }
    }

    private TraciCommand[] NextPartOfRoute()
    {
        if (_network?.Lanes.GetValueOrDefault(_place.Lane)?.Edge is not { Kind: EdgeKind.Road } edge
            || _window?.MoveOn(edge) is not { } edges)
        {
            return [];
        }

        string name = $"rtplan.{_window.First}";
        var add = new TraciCommand(SetRoute).Bytes(Add).Text(name).Bytes(TraciType.Texts).Integer(edges.Count);
        edges.ForEach(next => add.Text(next.Id));
        return [add, SetEgo(RouteId).With(name)];
    }

    private TraciCommand SetEgo(byte variable) => new TraciCommand(SetVehicle).Bytes(variable).Text(_ego);

    /// <summary>
    /// Within a junction, SUMO 1.15 is a step late in noting which lanes the rear of a moved vehicle has left. If the rear has
    /// passed
    /// a whole lane in that step, an assertion ends SUMO when a follower looks at the lane. Taking the ego off the road and putting
    /// it back prevents that. It also hides the ego from waiting pedestrians for a step, so it is done nowhere else.
    /// </summary>
    private TraciCommand[] Reinsertion()
    {
        const double Slack = 1.5;
        var (id, along) = _place;
        double travel = along - _alongBefore;
        if (Ego is not { } ego || _alongBefore > ego.Length
            || _network?.Lanes.GetValueOrDefault(id)?.Within?.From is not { } before)
        {
            return [];
        }

        var rear = ego.Front - (Vec.Towards(ego.Heading) * ego.Length);
        return _network.LanesNear(rear, Slack + Math.Max(0, travel)).Exists(lane => !lane.IsFootway && lane.Length <= travel)
            ? [SetEgo(MoveTo).Compound(2).With(before.Id).With(0.0), SetEgo(MoveTo).Compound(2).With(id).With(along)] : [];
    }

    private TraciAnswer Get(byte domain, byte variable, string id, byte type)
    {
        var answer = connection.Send(new TraciCommand(domain).Bytes(variable).Text(id));
        _ = (answer.Response(), answer.Byte(), answer.Text());
        return answer.Typed(type);
    }

    private void ReadStep(TraciAnswer answer)
    {
        Ego = null;
        Traffic.Clear();
        for (int left = answer.Integer(); left > 0; left--)
        {
            ReadSubscription(answer);
        }
    }

    private void ReadSubscription(TraciAnswer answer)
    {
        var (response, id, first) = (answer.Response(), answer.Text(), answer.Byte());
        if (response == LightResponse)
        {
            Lights[id] = answer.Variable(TraciType.Text).Text();
        }
        else if (response == VehicleResponse)
        {
            Ego = ReadDetection(answer, id, isPerson: false);
            _alongBefore = _place.Along;
            _place = (answer.Variable(TraciType.Text).Text(), answer.Variable(TraciType.Number).Number());
        }
        else
        {
            answer.Byte();
            for (int left = answer.Integer(); left > 0; left--)
            {
                if (ReadDetection(answer, answer.Text(), isPerson: first == GetPerson) is { } seen
                    && (seen.IsPerson || seen.Id != _ego))
                {
                    Traffic.Add(seen);
                }
            }
        }
    }
}
