namespace RtPlanner.Rig;

/// <summary>Keeps users' text text in HTML and SVG.</summary>
internal static class Markup
{
    /// <summary>Fit for an element's content or a quoted attribute. What XML cannot hold becomes U+FFFD.</summary>
    public static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(letter => letter.Value switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' => "&quot;",
        '\'' => "&#39;",
        < ' ' or 0xFFFE or 0xFFFF => "\uFFFD",
        _ => letter.ToString(),
    }));
}
