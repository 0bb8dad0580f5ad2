namespace RtPlanner.Rig;

/// <summary>What a file may hold. Each limit is far above real files, and low enough that reaching it takes seconds.</summary>
internal static class FileLimits
{
    /// <summary>After unpacking. A town with its traffic has about 3 MB.</summary>
    public const int XmlMegabytes = 128;

    /// <summary>A scene of 320 obstacles has about 0.2 MB, and the summary of 10,000 drives about 10 MB.</summary>
    public const int JsonMegabytes = 32;

    /// <summary>Levels of elements, arrays or objects. CommonRoad has 8.</summary>
    public const int Depth = 64;

    /// <summary>In the whole file, and keys in one object.</summary>
    public const int JsonValues = 1_500_000, JsonKeys = 10_000;

    public const int XmlElements = 5_000_000;

    /// <summary>In one lanelet, obstacle or other child of the root, which is what the reader holds at a time.</summary>
    public const int XmlElementsInOne = 1_000_000;

    /// <summary>From lanelets and junctions to others, all of which wait for the end of the file.</summary>
    public const int References = 500_000;

    /// <summary>One tag, text or comment; also all distinct names together. Characters.</summary>
    public const int XmlToken = 1_000_000;

    /// <summary>Any coordinate or length. UTM coordinates reach a tenth of this. Metres.</summary>
    public const double Extent = 1e8;

    /// <summary>Any time or duration of a scenario. Steps.</summary>
    public const int TimeSteps = 1_000_000_000;

    /// <summary>In one scenario. Each is a drive, with those before it as traffic.</summary>
    public const int PlanningProblems = 1_000;

    /// <summary>The parts of one shape, and the corners of one polygon: what a collision test multiplies.</summary>
    public const int ShapeParts = 1_000, PolygonCorners = 10_000;
}
