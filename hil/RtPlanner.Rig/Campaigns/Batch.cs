namespace RtPlanner.Rig;

/// <summary>A scenario file, and the name of its outputs.</summary>
internal sealed record ScenarioSource(string Path, string Name);

/// <summary>Finds the scenario files of a run.</summary>
internal static class Batch
{
    private static readonly string[] Extensions = [".gz", ".xml"];

    /// <summary>The files named and those in the folders named, at any depth, in order of name.</summary>
    /// <param name="paths">Files and folders.</param>
    /// <param name="output">The folder for results, which is not searched, and in which no input may be overwritten.</param>
    public static List<ScenarioSource> Find(IEnumerable<string> paths, string output)
    {
        string results = Path.TrimEndingDirectorySeparator(Path.GetFullPath(output));
        var sources =
            paths.SelectMany(path => Directory.Exists(path) ? FilesIn(path, results) : [path]).DistinctBy(Path.GetFullPath)
            .Select(path => new ScenarioSource(path, NameOf(path))).OrderBy(source => source.Name, StringComparer.Ordinal).ToList();
        foreach (var (first, second) in sources.Zip(sources.Skip(1)).Where(pair => pair.First.Name == pair.Second.Name))
        {
            throw new InputException(
                $"{first.Path} and {second.Path} would both write {first.Name}.xml; rename one, or run them apart");
        }

        return sources.Find(source => HasRoot(Path.Combine(results, source.Name + ".xml"), "commonRoad")) is { } endangered
            ? throw new InputException(
                $"the solution of {endangered.Path} would overwrite a scenario in {output}; choose another --out")
            : sources;
    }

    /// <summary>Every n-th source from the i-th on, for a <paramref name="shard"/> of the form i/n, counted from 1.</summary>
    public static List<ScenarioSource> Shard(List<ScenarioSource> sources, string shard) =>
        shard.Split('/') is [var first, var second] && int.TryParse(first, out int index)
            && int.TryParse(second, out int count) && index >= 1 && index <= count
            ? [.. sources.Where((_, i) => i % count == index - 1)]
            : throw new InputException($"--shard is '{shard}', but must be I/N with I from 1 to N, such as 2/8");

    /// <summary>
    /// Removes what an earlier run left, so that it cannot pass for the result of a drive that then never starts.
    /// </summary>
    public static void DiscardSolution(string path)
    {
        if (HasRoot(path, "CommonRoadSolution"))
        {
            File.Delete(path);
        }
    }

    private static string NameOf(string path) => Extensions.Aggregate(
        Path.GetFileName(path), (name, extension) =>
            name.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? name[..^extension.Length] : name);

    private static List<string> FilesIn(string folder, string results)
    {
        var found = new List<string>();
        bool hasProtobuf = false;
        var pending = new Stack<string>([folder]);
        while (pending.TryPop(out string? current))
        {
            foreach (var entry in new DirectoryInfo(current).EnumerateFileSystemInfos().Where(entry => !entry.Name.StartsWith('.')))
            {
                if (entry is DirectoryInfo { LinkTarget: null } && entry.FullName != results)
                {
                    pending.Push(Path.Combine(current, entry.Name));
                }
                else if (entry is FileInfo && (entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
                    || entry.Name.EndsWith(".xml.gz", StringComparison.OrdinalIgnoreCase)))
                {
                    found.Add(Path.Combine(current, entry.Name));
                }

                hasProtobuf |= NameOf(entry.Name).EndsWith(".pb", StringComparison.OrdinalIgnoreCase);
            }
        }

        string hint = hasProtobuf ? $". It has protobuf files, but {InputText.ProtobufAdvice}" : "";
        return found.Count > 0 ? found : throw new InputException(folder, 0, $"the folder has no .xml or .xml.gz file{hint}");
    }

    /// <summary>Looks at the contents, since links can give one file many paths.</summary>
    private static bool HasRoot(string path, string root)
    {
        try
        {
            using var file = File.Exists(path) ? new XmlFile(path) : null;
            return file?.ReadRoot().Is(root) == true;
        }
        catch (Exception problem) when (InputException.Covers(problem))
        {
            return false;
        }
    }
}
