using System.Text;
using System.Xml;

namespace RtPlanner.Rig;

/// <summary>
/// A batch in the JUnit form that CI servers read: one test case for each drive, with the time that it simulated.
/// </summary>
internal static class JUnitFile
{
    public static Flag Flag { get; } = new("--junit", "FILE", "Also write the verdicts as JUnit XML, for a CI server.");

    public static void WriteIfAsked(Arguments arguments, IReadOnlyList<DriveSummary> drives)
    {
        if (arguments.Text(Flag) is { } path)
        {
            WholeFile.Write(path, stream => Write(stream, drives));
        }
    }

    private static void Write(Stream stream, IReadOnlyList<DriveSummary> drives)
    {
        using var xml = XmlWriter.Create(stream, new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            Encoding = new UTF8Encoding(false),
        });
        void Start(string element, params (string Name, object Value)[] attributes)
        {
            xml.WriteStartElement(element);
            Array.ForEach(attributes, attribute => xml.WriteAttributeString(attribute.Name, Legal($"{attribute.Value}")));
        }

        int errors = drives.Count(drive => drive.HasBadInput);
        int failures = drives.Count(drive => !drive.IsSolved) - errors;
        (string, object)[] counts =
            [("name", "rtplan"), ("tests", drives.Count), ("failures", failures),
                ("errors", errors), ("time", $"{drives.Sum(drive => drive.Duration):0.###}")];
        Start("testsuites", counts);
        Start("testsuite", counts);
        foreach (var drive in drives)
        {
            Start("testcase", ("classname", "rtplan.run"), ("name", drive.Name), ("time", $"{drive.Duration:0.###}"));
            if (!drive.IsSolved)
            {
                Start(drive.HasBadInput ? "error" : "failure",
                    ("type", drive.Verdict), ("message", $"{drive.Verdict}: {drive.Detail}"));
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
        }

        xml.WriteEndDocument();
    }

    /// <summary>A file's name may hold characters that XML cannot, even escaped.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "?"));
}
