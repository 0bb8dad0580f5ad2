using System.Globalization;

namespace RtPlanner.Rig;

/// <summary>
/// Numbers as people and programs spell them: 5, +5, 5., .5, 5e0, 5.0E+00, with spaces around or a typographic minus.
/// </summary>
internal static class Numeral
{
    /// <summary>Messages quote no more of a file's text than this. Characters.</summary>
    private const int LongestQuote = 40;

    /// <summary>
    /// Null if the text is a number within the limits; otherwise the rest of a sentence that starts with the field's name.
    /// </summary>
    public static string? Check(string text, double least, double most, bool whole, out double value)
    {
        if (!double.TryParse(text.Replace('\u2212', '-').AsSpan().Trim(),
            NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            bool comma = text.Contains(',', StringComparison.Ordinal) && text.Any(char.IsAsciiDigit);
            return $"is {Quote(text)}, but must be a number{(comma ? " with a point for decimals and no comma" : "")}";
        }

        return !double.IsFinite(value) ? $"is {Quote(text)}, but must be a finite number"
            : value < least || value > most ? $"is {value}, but must be from {least} to {most}"
            : whole && !double.IsInteger(value) ? $"is {value}, but must be a whole number"
            : null;
    }

    public static string Quote(string text) => text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";
}
