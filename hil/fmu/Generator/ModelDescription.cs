using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;

namespace RtPlanner.Fmu;

/// <summary>
/// modelDescription.xml. Outputs change only in a step, so each has a start value and depends on no input, and an importer sees
/// no algebraic loop between the planner and a vehicle model.
/// </summary>
internal static class ModelDescription
{
    private const string Identifier = "RtPlanner";

    private static readonly string Version = typeof(Planner).Assembly.GetName().Version!.ToString(3);

    /// <summary>Ties a description to the binary that was built with it. It changes with the version and any variable.</summary>
    public static string Token { get; } = GuidOf(Version + string.Concat(Variables.All.Select(Fmi3Variable)));

    public static XElement Fmi2()
    {
        var scalars = (
            from variable in Variables.All
            from element in Enumerable.Range(0, variable.Length)
            select (variable, element)).ToArray();
        return Root("2.0", "guid",
            Attributes(("canNotUseMemoryManagementFunctions", true), ("canGetAndSetFMUstate", true),
                ("canSerializeFMUstate", false)),
            scalars.Select(scalar => Fmi2Scalar(scalar.variable, scalar.element)),
            new XElement("Outputs",
                from scalar in scalars.Index()
                where scalar.Item.variable.Causality == Causality.Output
                select new XElement("Unknown", Attributes(("index", scalar.Index + 1), ("dependencies", "")))));
    }

    public static XElement Fmi3() => Root("3.0", "instantiationToken",
        Attributes(("canGetAndSetFMUState", true), ("canSerializeFMUState", false)),
        Variables.All.Select(Fmi3Variable),
        from variable in Variables.All
        where variable.Causality == Causality.Output
        select new XElement("Output", Attributes(("valueReference", variable.Reference), ("dependencies", ""))));

    private static string GuidOf(string text) => new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(text))[..16]).ToString("B");

    private static XElement Root(string standard, string tokenName, object abilities, object variables, object structure) => new(
        "fmiModelDescription",
        Attributes(("fmiVersion", standard), ("modelName", Identifier), (tokenName, Token), ("version", Version),
            ("description", "An on-road motion planner: from the ego, the path, objects and stop lines to a trajectory."),
            ("generationTool", $"RtPlanner {Version}"), ("variableNamingConvention", "structured")),
        new XElement("CoSimulation",
            Attributes(("modelIdentifier", Identifier), ("canHandleVariableCommunicationStepSize", true)), abilities),
        new XElement("UnitDefinitions",
            Variables.All.Select(variable => variable.Unit).Where(unit => unit.Length > 0).Distinct().Select(Units.Define)),
        new XElement("LogCategories",
            new XElement("Category", Attributes(("name", "logStatusWarning"), ("description", "Input that a cycle rejected."))),
            new XElement("Category", Attributes(("name", "logStatusError"), ("description", "Calls that were refused.")))),
        new XElement("DefaultExperiment", Attributes(("startTime", 0), ("stopTime", 10), ("stepSize", 0.1))),
        new XElement("ModelVariables", variables),
        new XElement("ModelStructure", structure));

    /// <summary>FMI 2.0 has only 32-bit integers.</summary>
    private static XElement Fmi2Scalar(Variable variable, int element)
    {
        bool integer = variable.Type is DataType.Int32 or DataType.Int64;
        string type = integer ? "Integer" : variable.Type == DataType.Float64 ? "Real" : variable.Type.ToString();
        string name = variable.Array is null ? variable.Name : $"{variable.Name}[{element + 1}]";
        string start = variable.Type == DataType.String ? "" : variable.StartText(element);
        var limited = integer && variable.Max > int.MaxValue ? variable with { Max = int.MaxValue } : variable;
        return new XElement("ScalarVariable", Identity(variable, name, variable.Reference + (uint)element),
            new XElement(type, Values(limited, start)));
    }

    private static XElement Fmi3Variable(Variable variable)
    {
        bool text = variable.Type == DataType.String;
        string starts = string.Join(' ', Enumerable.Range(0, variable.Length).Select(variable.StartText));
        return new XElement(variable.Type.ToString(), Identity(variable, variable.Name, variable.Reference),
            Values(variable, text ? null : starts),
            variable.Array is null ? null : new XElement("Dimension", new XAttribute("start", variable.Length)),
            text ? new XElement("Start", new XAttribute("value", "")) : null);
    }

    private static XAttribute[] Identity(Variable variable, string name, uint reference)
    {
        string variability = variable.Causality switch
        {
            Causality.Parameter => "fixed",
            Causality.Independent or Causality.Input when variable.Type == DataType.Float64 => "continuous",
            _ => "discrete",
        };
        return Attributes(("name", name), ("valueReference", reference), ("description", variable.Description),
            ("causality", variable.Causality.ToString().ToLowerInvariant()), ("variability", variability),
            ("initial", variable.Causality == Causality.Output ? "exact" : null));
    }

    private static XAttribute[] Values(Variable variable, string? start)
    {
        static string? Limit(double? limit) => limit is { } number && double.IsFinite(number) ? Variable.Text(number) : null;
        return Attributes(("unit", variable.Unit.Length > 0 ? variable.Unit : null),
            ("min", Limit(variable.Min)), ("max", Limit(variable.Max)),
            ("start", variable.Causality == Causality.Independent ? null : start));
    }

    /// <summary>Leaves out those whose value is null.</summary>
    private static XAttribute[] Attributes(params (string Name, object? Value)[] pairs) =>
        [.. pairs.Where(pair => pair.Value is not null).Select(pair => new XAttribute(pair.Name, pair.Value!))];
}
