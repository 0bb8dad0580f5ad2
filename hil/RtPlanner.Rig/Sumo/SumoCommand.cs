namespace RtPlanner.Rig;

/// <summary><c>rtplan sumo</c>: drives vehicles of SUMO simulations, each from its departure to the end of its route.</summary>
internal static class SumoCommand
{
    /// <summary>Longer than any red light, and what SUMO itself takes for a jam. Seconds.</summary>
    public const double UsualPatience = 300;

    private static readonly Flag Ego =
        new("--ego", "ID,...", "The vehicle to drive; several make a trip each. Without it, the first car that departs.");

    private static readonly Flag Gui = new("--gui", null, "Watch the drive in sumo-gui.");
    private static readonly Flag Connect = new("--connect", "PORT", "Join the SUMO that runs CONFIG on this port of this machine.");
    private static readonly Flag Patience =
        new("--patience", "S", "Give a trip up once the vehicle has stood this long (default 300).");

    public static Verb Verb { get; } = new(
        "sumo", "CONFIG...", "Drive a vehicle through the traffic of a SUMO simulation: .sumocfg files, or folders of them.",
        "rtplan sumo city.sumocfg --ego car7 --out results",
        [RunCommand.Out, Ego, Gui, Connect, Patience, RunCommand.Jobs, .. Campaign.Flags], Run);

    private static ExitCode Run(Arguments arguments, Terminal terminal)
    {
        _ = arguments.Text(RunCommand.Out) ?? throw new InputException($"sumo needs --out DIR, as in: {Verb.Example}");
        string?[] egos = arguments.Text(Ego)?.Split(',') ?? [null!];
        var trips = (from file in Configurations(arguments.Operands)
                     from ego in egos.Index()
                     select (Source: egos.Length > 1 ? file with { Name = $"{file.Name}.{ego.Index + 1}" } : file, Ego: ego.Item))
            .OrderBy(trip => trip.Source.Name, StringComparer.Ordinal).ToList();
        if (arguments.Has(Connect) && (trips.Count > 1 || arguments.Has(Gui)))
        {
            throw new InputException("--connect joins one running SUMO, so it takes one trip and no --gui");
        }

        var options = new TripOptions(
            arguments.Has(Connect) ? null : SumoProcess.Locate(arguments.Has(Gui) ? "sumo-gui" : "sumo"),
            arguments.Integer(Connect, 0, 1, ushort.MaxValue), arguments.Has(Gui),
            arguments.Number(Patience, UsualPatience, 1, 86_400), ConfigCommand.Read(arguments));
        var egoOf = trips.ToDictionary(trip => trip.Source, trip => trip.Ego);
        return Campaign.Run(arguments, terminal, [.. trips.Select(trip => trip.Source)], "observed", (source, prepare) =>
            [new TripRun(source, egoOf[source], options, terminal) { SharesConfig = egos.Length > 1 }.Run(prepare)]);
    }

    /// <summary>Each is named after its file and, where several files have that name, after its folder too.</summary>
    public static List<ScenarioSource> Configurations(IEnumerable<string> operands)
    {
        var files = operands.SelectMany(FilesOf).DistinctBy(Path.GetFullPath).ToLookup(Path.GetFileNameWithoutExtension);
        List<ScenarioSource> sources =
        [
            .. from namesakes in files
               from file in namesakes
               let folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(file)))
               select new ScenarioSource(file, namesakes.Count() > 1 ? $"{folder}.{namesakes.Key}" : namesakes.Key!),
        ];
        return sources.GroupBy(source => source.Name)
            .FirstOrDefault(group => group.Count() > 1)?.ToList() is [var one, var other, ..]
            ? throw new InputException(
                $"{one.Path} and {other.Path} would both be called {one.Name}; rename one, or run them apart")
            : sources;
    }

    private static string[] FilesOf(string path)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw new InputException(path, 0, "there is no such file");
        }

        return Directory.GetFiles(path, "*.sumocfg", new EnumerationOptions { RecurseSubdirectories = true }) is [_, ..] files
            ? files : throw new InputException(path, 0, "the folder has no .sumocfg file");
    }
}
