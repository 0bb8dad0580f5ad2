namespace RtPlanner.Rig;

/// <summary>Finds the word that a user most likely meant.</summary>
internal static class Spelling
{
    /// <summary>No name is near this long, and the comparison takes time in proportion. Characters.</summary>
    private const int LongestTypo = 64;

    /// <summary>The end of a sentence: "; did you mean 'x'?" if a known word is near, else a full stop.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string bare = typed.TrimStart('-').ToLowerInvariant();
        if (bare.Length is 0 or > LongestTypo)
        {
            return ".";
        }

        var near =
            from word in known
            let plain = word.TrimStart('-').ToLowerInvariant()
            let edits = Edits(bare, plain)
            where edits <= Math.Max(1, plain.Length / 3)
                || plain.StartsWith(bare, StringComparison.Ordinal)
                || (plain.Length > 2 && bare.StartsWith(plain, StringComparison.Ordinal))
            orderby edits
            select word;
        return near.FirstOrDefault() is { } best ? $"; did you mean '{best}'?" : ".";
    }

    /// <summary>The least number of letters to insert, delete, replace or swap with their neighbour.</summary>
    private static int Edits(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                        edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
