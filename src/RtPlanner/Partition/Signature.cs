namespace RtPlanner;

/// <summary>One side of each obstacle, two bits apiece, as a view of words that live elsewhere. Unused bits are 0.</summary>
internal readonly ref struct Signature(Span<ulong> words)
{
    /// <summary>The paper's letters, in the order of <see cref="Side"/>.</summary>
    public const string Letters = "flbr";

    private const int SidesPerWord = 32;

    public Span<ulong> Words { get; } = words;

    public Side this[int obstacle]
    {
        get => (Side)((Words[obstacle / SidesPerWord] >> (2 * obstacle)) & 3);
        set
        {
            ref ulong word = ref Words[obstacle / SidesPerWord];
            word = (word & ~(3UL << (2 * obstacle))) | ((ulong)value << (2 * obstacle));
        }
    }

    public static int WordsFor(int obstacles) => Math.Max(1, BitSet.WordsFor(2 * obstacles));

    public bool SameAs(Signature other) => Words.SequenceEqual(other.Words);

    public void CopyTo(Signature other) => Words.CopyTo(other.Words);
}
