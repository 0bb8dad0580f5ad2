using System.Runtime.InteropServices;

namespace RtPlanner.Bench;

/// <summary>What the parts of the benchmark are given.</summary>
internal sealed record Inputs(SceneSample[] Scenes, string? DaqpPath);

internal static class Program
{
    /// <summary>As many scenes of each family as the reference set has.</summary>
    private const int Seeds = 60;

    private static readonly (string Name, string Title, Action<Inputs> Run)[] Parts =
    [
        ("families", "Whole solves by family", SceneTimes.Families),
        ("stages", "The stages of a call", SceneTimes.Stages),
        ("orders", "The guided search against the graph walk", SceneTimes.Orders),
        ("rules", "The search without each pruning rule", SceneTimes.Rules),
        ("growth", "Growth with obstacles and steps", _ => Growth.Run()),
        ("kernels", "Vector against scalar kernels", _ => KernelTimes.Run()),
        ("qp", "One corridor QP", CorridorTimes.Run),
        ("reading", "Reading a map ten times the size", _ => MapReading.Run()),
    ];

    private static int Main(string[] args)
    {
        if (args.Length > 0 && DrivingParts.Find(args[0]) is { } driving)
        {
            return DrivingParts.Run(driving, args[1..]);
        }

        string? daqp = null, folder = null;
        var chosen = new List<string>();
        for (int i = 0; i < args.Length; i++)
        {
            switch (args[i])
            {
                case "--daqp" when i + 1 < args.Length && File.Exists(args[i + 1]):
                    daqp = Path.GetFullPath(args[++i]);
                    break;
                case "--scenes" when i + 1 < args.Length && Directory.Exists(args[i + 1]):
                    folder = args[++i];
                    break;
                case var name when Parts.Any(part => part.Name == name):
                    chosen.Add(name);
                    break;
                default:
                    Console.Error.WriteLine($"bench: cannot use '{string.Join(' ', args[i..])}'");
                    Console.Error.WriteLine($"Usage: ./build.sh bench [{string.Join('|', Parts.Select(part => part.Name))}]...");
                    Console.Error.WriteLine("                        [--scenes FOLDER] [--daqp LIBRARY]");
                    Console.Error.WriteLine($"       ./build.sh bench {DrivingParts.Names} [OPTION]..., which --help lists");
                    return 2;
            }
        }

        var inputs = new Inputs(folder is null ? SceneFamilies.All(Seeds) : SceneSample.ReadAll(folder), daqp);
        if (inputs.Scenes.Length == 0)
        {
            Console.Error.WriteLine($"bench: {folder} has no scene files");
            return 2;
        }

        Console.WriteLine($"{RuntimeInformation.RuntimeIdentifier}, {inputs.Scenes.Length} scenes; "
            + $"each time is the least of {Clock.Repeats} runs, in microseconds");
        foreach (var (_, title, run) in Parts.Where(part => chosen.Count == 0 || chosen.Contains(part.Name)))
        {
            Console.WriteLine($"\n{title}");
            run(inputs);
        }

        return 0;
    }
}
