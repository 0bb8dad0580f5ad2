using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>The shape of a row, without its numbers. It names the row that plays the same part in a similar problem.</summary>
/// <param name="First">The row's first output.</param>
/// <param name="Second">Its second, or the first again if it has only one.</param>
/// <param name="Kind">The signs of its factors, and whether it is soft.</param>
internal readonly record struct RowHint(short First, short Second, short Kind)
{
    /// <summary>No more than this are taken up at once.</summary>
    public const int Most = 112;

    private const short FirstRises = 1, SecondRises = 2, Soft = 4;

    /// <summary>Whether it is a hard bound of one output, which the <see cref="RowSet"/> does not list.</summary>
    public bool IsBound => First == Second && (Kind & Soft) == 0;

    public bool IsUpper => (Kind & FirstRises) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowHint Of(in Row row) => new(
        (short)row.First, (short)(row.B == 0 ? row.First : row.Second),
        (short)((row.A > 0 ? FirstRises : 0) | (row.B > 0 ? SecondRises : 0) | (row.Softness > 0 ? Soft : 0)));
}
