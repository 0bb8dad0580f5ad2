using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace RtPlanner.Native.Tests;

/// <summary>Holds the packaged model descriptions to the header, the schema, each other, and earlier releases.</summary>
public class DescriptionTests
{
    public static TheoryData<int> Versions => [.. FmuFile.For(Target.Host).Select(file => file.Fmi)];

    [Theory]
    [MemberData(nameof(Versions))]
    public void The_parameters_are_the_headers_configuration_with_the_schemas_units_and_ranges(int fmi)
    {
        var rules = JsonNode.Parse(File.ReadAllText($"{Checkout.Root}/docs/schemas/config.schema.json"))!["properties"]!
            .AsObject().ToDictionary(rule => $"config.{Header.SnakeCase(rule.Key)}", rule => rule.Value!);
        var parameters = new FmuFile(fmi).Variables()
            .Where(variable => Name(variable).StartsWith("config.", StringComparison.Ordinal)).ToArray();

        Assert.Equal(Header.Structs["rtp_config"].Skip(1).Select(field => $"config.{field}"), parameters.Select(Name));
        Assert.Equal(rules.Keys.Order(), parameters.Select(Name).Order());
        Assert.All(parameters, parameter =>
        {
            var (rule, typed) = (rules[Name(parameter)], fmi == 2 ? parameter.Elements().Single() : parameter);
            bool real = (string?)rule["type"] == "number";
            double? most = (double?)rule["maximum"];
            Assert.True(!real || rule["x-unit"] is not null, $"{Name(parameter)} needs an x-unit in config.schema.json");
            Assert.Equal((string?)rule["x-unit"] ?? "1", (string?)typed.Attribute("unit") ?? "1");
            Assert.Equal((double?)rule["minimum"], (double?)typed.Attribute("min"));
            Assert.Equal(fmi == 2 && !real && most > int.MaxValue ? int.MaxValue : most, (double?)typed.Attribute("max"));
            Assert.NotEmpty((string)parameter.Attribute("description")!);
        });
    }

    /// <summary>Rigs store these. Each line has a name, a value reference, a type, a causality, a unit and a length.</summary>
    [Fact]
    public void Variables_stay_as_they_were_released()
    {
        string[] released = File.ReadAllLines(Releases.PathOf(Releases.Second, "fmu-variables.txt"));

        var current = new FmuFile(3).Variables().Select(variable =>
            $"{Name(variable)} {Reference(variable)} {variable.Name} {(string?)variable.Attribute("causality")} "
            + $"{(string?)variable.Attribute("unit") ?? "1"} {(int?)variable.Element("Dimension")?.Attribute("start") ?? 1}");

        Assert.Contains("config.goal_weight 10490000 Float64 parameter 1 1", released);
        Assert.Empty(released.Except(current));
    }

    [Fact]
    public void Fmi_2_has_a_scalar_for_each_element_in_Fmi_3()
    {
        if (Target.Host != Target.Arm64)
        {
            var elements =
                from variable in new FmuFile(3).Variables()
                let length = (int?)variable.Element("Dimension")?.Attribute("start")
                from index in Enumerable.Range(0, length ?? 1)
                select (length is null ? Name(variable) : $"{Name(variable)}[{index + 1}]", Reference(variable) + index);

            Assert.Equal(elements, new FmuFile(2).Variables().Select(variable => (Name(variable), Reference(variable))));
        }
    }

    [Theory]
    [InlineData("m/s3", "m=1 s=-3")]
    [InlineData("1/m", "m=-1")]
    [InlineData("rad/s", "s=-1 rad=1")]
    [InlineData("W/kg", "m=2 s=-3")]
    [InlineData("us", "s=1 factor=1E-06")]
    public void A_unit_is_defined_by_its_base_units(string unit, string powers) =>
        Assert.Equal(powers, string.Join(' ',
            new FmuFile(3).Description().Descendants("Unit").Single(defined => Name(defined) == unit)
                .Element("BaseUnit")!.Attributes().Select(power => $"{power.Name}={power.Value}")));

    private static string Name(XElement variable) => (string)variable.Attribute("name")!;

    private static int Reference(XElement variable) => (int)variable.Attribute("valueReference")!;
}
