namespace RtPlanner.Rig;

/// <summary>What is wrong with a file that can be used all the same. Only the first few are kept; the rest are counted.</summary>
internal sealed class Warnings(string file)
{
    private const int MostKept = 10;

    private readonly List<string> _kept = [];
    private int _count;

    public IReadOnlyList<string> All => _count > MostKept ? [.. _kept, $"{file}: {_count - MostKept} more warnings"] : _kept;

    public void Add(int line, string cause)
    {
        if (++_count <= MostKept)
        {
            _kept.Add($"{file}:{line}: {cause}");
        }
    }
}
