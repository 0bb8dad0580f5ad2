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
    private const byte SetVehicle = 0xC4, SetGui = 0xCC, SubscribeAround = 0x84, SubscribeLight = 0xD2, LightResponse = 0xE2;

    private const byte EndTime = 0x1D, LightState = 0x20, Position = 0x39, Speed = 0x40, Angle = 0x43, Length = 0x44;
    private const byte Class = 0x49, Width = 0x4D, Edges = 0x54, Signals = 0x5B, Now = 0x66, RouteIndex = 0x69;
    private const byte Departed = 0x74, StepLength = 0x7B, Expected = 0x7D, Zoom = 0xA0, Track = 0xA6;
    private const byte MoveTo = 0xB4, RidesIn = 0xC3, IdList = 0x00;

    /// <summary>TraCI's value for a time that is not given.</summary>
    private const double NoTime = -1073741824;

    /// <summary>
    /// The vehicle is put exactly where it is told, and counts as being on the nearest lane of its route. If SUMO may choose any
    /// lane, it drops the route at junctions, and the traffic there no longer knows which way the vehicle is coming.
    /// </summary>
    private const byte ExactlyAndOnRoute = 3;

    private string _ego = "";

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

    /// <summary>From the edge that it is on.</summary>
    public List<string> RouteOf(string vehicle) =>
    [
        .. Get(GetVehicle, Edges, vehicle, TraciType.Texts).Texts()
            .Skip(Get(GetVehicle, RouteIndex, vehicle, TraciType.Integer).Integer()),
    ];

    /// <summary>From now on, each step reports this vehicle and all within a range of it.</summary>
    public void Watch(string ego, double vehicleRange, double personRange)
    {
        _ego = ego;
        Around(GetVehicle, vehicleRange, [Position, Angle, Speed, Length, Width, Class, Signals]);
        Around(GetPerson, personRange, [Position, Angle, Speed, Length, Width, RidesIn]);

        void Around(byte domain, double range, byte[] variables) => ReadSubscription(connection.Send(
            Subscription(SubscribeAround, ego).Bytes(domain).Number(range).Bytes((byte)variables.Length).Bytes(variables)));
    }

    public void WatchLight(string id) => ReadSubscription(connection.Send(Subscription(SubscribeLight, id).Bytes(1, LightState)));

    /// <summary>Makes sumo-gui follow the ego from near by.</summary>
    public void Show(double zoom) => connection.Send(
        new TraciCommand(SetGui).Bytes(Track).Text("View #0").Bytes(TraciType.Text).Text(_ego),
        new TraciCommand(SetGui).Bytes(Zoom).Text("View #0").Bytes(TraciType.Number).Number(zoom));

    public void Advance() => ReadStep(connection.Send(new TraciCommand(Step).Number(0)));

    /// <summary>Makes a step, at the end of which the middle of the ego's front bumper is at a point.</summary>
    public void Advance(Vec front, double heading)
    {
        double degrees = (((90 - double.RadiansToDegrees(heading)) % 360) + 360) % 360;
        var move = new TraciCommand(SetVehicle).Bytes(MoveTo).Text(_ego).Bytes(TraciType.Compound).Integer(6)
            .Bytes(TraciType.Text).Text("").Bytes(TraciType.Integer).Integer(-1)
            .Bytes(TraciType.Number).Number(front.X).Bytes(TraciType.Number).Number(front.Y)
            .Bytes(TraciType.Number).Number(degrees).Bytes(TraciType.Byte, ExactlyAndOnRoute);
        ReadStep(connection.Send(move, new TraciCommand(Step).Number(0)));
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
        var (response, id) = (answer.Response(), answer.Text());
        if (response == LightResponse)
        {
            answer.Byte();
            Lights[id] = answer.Variable(TraciType.Text).Text();
            return;
        }

        var (domain, _) = (answer.Byte(), answer.Byte());
        for (int left = answer.Integer(); left > 0; left--)
        {
            ReadDetection(answer, isPerson: domain == GetPerson);
        }
    }

    private void ReadDetection(TraciAnswer answer, bool isPerson)
    {
        double Next() => answer.Variable(TraciType.Number).Number();
        var seen = new Detection(
            answer.Text(), "pedestrian", new Vec(answer.Variable(TraciType.Position3D).Number(), answer.Number()), answer.Number(),
            Heading: double.DegreesToRadians(90 - Next()), Speed: Next(), Length: Next(), Width: Next(), Indicators.None);
        string last = answer.Variable(TraciType.Text).Text();
        if (!isPerson)
        {
            seen = seen with { Class = last, Blinks = (Indicators)answer.Variable(TraciType.Integer).Integer() & Indicators.Both };
        }

        bool isPassenger = isPerson && last.Length > 0;
        if (!isPerson && seen.Id == _ego)
        {
            Ego = seen;
        }
        else if (!isPassenger)
        {
            Traffic.Add(seen);
        }
    }
}
