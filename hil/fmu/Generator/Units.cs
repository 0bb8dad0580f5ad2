using System.Globalization;
using System.Xml.Linq;

namespace RtPlanner.Fmu;

/// <summary>Defines a unit such as m/s2 by its powers of the SI base units, with which importers check connections.</summary>
internal static class Units
{
    private static readonly Dictionary<string, (int Kg, int M, int S, int Rad, double Factor)> Symbols = new()
    {
        ["kg"] = (1, 0, 0, 0, 1),
        ["m"] = (0, 1, 0, 0, 1),
        ["s"] = (0, 0, 1, 0, 1),
        ["us"] = (0, 0, 1, 0, 1e-6),
        ["rad"] = (0, 0, 0, 1, 1),
        ["W"] = (1, 2, -3, 0, 1),
    };

    public static XElement Define(string unit)
    {
        var (kg, m, s, rad, factor) = (0, 0, 0, 0, 1.0);
        foreach (var (index, term) in unit.Split('/').Index().Where(term => term.Item != "1"))
        {
            string name = string.Concat(term.TakeWhile(char.IsLetter));
            if (!Symbols.TryGetValue(name, out var symbol))
            {
                throw new InvalidDataException($"the unit is {unit}, but must be made of {string.Join(", ", Symbols.Keys)}");
            }

            int power = (name == term ? 1 : int.Parse(term[name.Length..], CultureInfo.InvariantCulture)) * (index == 0 ? 1 : -1);
            kg += power * symbol.Kg;
            m += power * symbol.M;
            s += power * symbol.S;
            rad += power * symbol.Rad;
            factor *= Math.Pow(symbol.Factor, power);
        }

        static XAttribute? Power(string name, int power) => power == 0 ? null : new XAttribute(name, power);
        return new XElement("Unit", new XAttribute("name", unit), new XElement("BaseUnit",
            Power("kg", kg), Power("m", m), Power("s", s), Power("rad", rad),
            factor == 1 ? null : new XAttribute("factor", factor)));
    }
}
