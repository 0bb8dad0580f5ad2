using System.Text.RegularExpressions;

namespace RtPlanner.Rig;

/// <summary>The files of Pages/, which are built into the program.</summary>
internal static partial class PageTemplate
{
    /// <summary>The files' text, joined.</summary>
    public static string Read(params string[] names) => string.Join('\n', names.Select(name =>
    {
        using var reader = new StreamReader(typeof(PageTemplate).Assembly.GetManifestResourceStream($"Pages/{name}")!);
        return reader.ReadToEnd();
    }));

    /// <summary>Fills each {{slot}} with markup, in one pass, so that what is filled in is never taken for a slot.</summary>
    public static string Fill(string name, Dictionary<string, string> slots) =>
        Slot().Replace(Read(name), match => slots[match.Groups[1].Value]);

    public static string Badge(string word, bool good) =>
        $"<span class=\"badge{(good ? "" : " danger")}\">{Markup.Escape(word)}</span>";

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Slot();
}
