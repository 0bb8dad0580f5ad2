namespace RtPlanner.Rig;

/// <summary>Which traffic signs are speed limits, and how their values are written.</summary>
internal static class SpeedSign
{
    private const double KilometrePerHour = 1 / 3.6, MilePerHour = 0.44704;

    /// <summary>Those of the countries that CommonRoad covers. 274.1 starts a zone, and the last begins with a Greek rho.</summary>
    private static readonly string[] Ids = ["274", "274.1", "R2-1", "r301", "3.24", "R15", "C43", "B14", "B31", "\u03A1-32"];

    private static readonly (string Name, double MetresPerSecond)[] Units =
    [
        ("km/h", KilometrePerHour), ("kmh", KilometrePerHour), ("kph", KilometrePerHour), ("kmph", KilometrePerHour),
        ("mph", MilePerHour), ("mi/h", MilePerHour), ("m/s", 1), ("mps", 1), ("ms", 1),
    ];

    public static bool Is(XmlTag element) => Ids.Any(element["trafficSignID"].Says);

    /// <summary>A number with an optional unit, which is m/s by default. The result is in m/s, and 0 for no limit.</summary>
    public static double Limit(XmlTag value)
    {
        string text = value.Text();
        if (value.Says("inf"))
        {
            return 0;
        }

        var (unit, factor) = Units.FirstOrDefault(unit => text.EndsWith(unit.Name, StringComparison.OrdinalIgnoreCase), ("", 1));
        if (unit == "" && text is [.., var last] && char.IsLetter(last))
        {
            throw value.Problem($"is {Numeral.Quote(text)}, but must be a number in m/s, or one that ends in km/h, mph or m/s");
        }

        return Numeral.Check(text[..^unit.Length], 0, FileLimits.Extent, whole: false, out double number) is { } cause
            ? throw value.Problem(cause)
            : number * factor;
    }
}
