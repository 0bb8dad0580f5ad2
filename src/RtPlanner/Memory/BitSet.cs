using System.Numerics;

namespace RtPlanner;

/// <summary>A set of small numbers, as a view of words that live elsewhere.</summary>
internal readonly ref struct BitSet(Span<ulong> words)
{
    private const int WordBits = 64;

    public Span<ulong> Words { get; } = words;

    public bool this[int bit] => (Words[bit / WordBits] & (1UL << bit)) != 0;

    /// <summary>The words that hold the numbers below <paramref name="bits"/>.</summary>
    public static int WordsFor(int bits) => (bits + WordBits - 1) / WordBits;

    public void Add(int bit) => Words[bit / WordBits] |= 1UL << bit;

    public void Remove(int bit) => Words[bit / WordBits] &= ~(1UL << bit);

    public void Clear() => Words.Clear();

    /// <summary>The least member that is at least <paramref name="from"/>, or −1.</summary>
    public int Next(int from)
    {
        ulong mask = ulong.MaxValue << from;
        for (int word = from / WordBits; word < Words.Length; word++, mask = ulong.MaxValue)
        {
            if ((Words[word] & mask) != 0)
            {
                return (word * WordBits) + BitOperations.TrailingZeroCount(Words[word] & mask);
            }
        }

        return -1;
    }
}
