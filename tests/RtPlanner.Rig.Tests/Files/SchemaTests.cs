using System.Text.Json.Nodes;

namespace RtPlanner.Rig.Tests;

/// <summary>
/// Holds docs/schemas to the readers: both know the same keys, and what a schema forbids its reader complains of.
/// </summary>
public sealed class SchemaTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_scene_schema_agrees_with_its_reader()
    {
        var scene = JsonNode.Parse(File.ReadAllText(Rtplan.Sample("overtake.json")))!.AsObject();
        scene.Add("expected", new JsonObject());
        Check(Schema("scene"), scene, path => Rtplan.Run("plan", path, "--deadline-us", "1").Error);
    }

    [Fact]
    public void The_configuration_schema_agrees_with_its_reader() =>
        Check(Schema("config"), JsonNode.Parse(ConfigFile.Format(PlannerConfig.Default))!,
            path => Rtplan.Run("config", "--config", path).Error);

    private static JsonNode Schema(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Checkout.Root, "docs", "schemas", $"{name}.schema.json")))!;

    /// <summary>
    /// The reader's complaint about the whole document with one member changed or, for null, left out; empty if it has none.
    /// </summary>
    private string Complaint(JsonObject owner, string key, JsonNode? value, Func<string, string> read)
    {
        owner.Remove(key, out var original);
        if (value is not null)
        {
            owner.Add(key, value);
        }

        string path = _scratch.Write("file.json", owner.Root.ToJsonString());
        owner.Remove(key);
        if (original is not null)
        {
            owner.Add(key, original);
        }

        return read(path);
    }

    private void Check(JsonNode schema, JsonNode sample, Func<string, string> read)
    {
        var (members, rules) = (sample.AsObject(), schema["properties"]!.AsObject());
        Assert.Equal(members.Select(member => member.Key).Where(key => key[0] != '_').Order(),
            rules.Select(rule => rule.Key).Order());
        Assert.Contains("unknown key", Complaint(members, "stranger", 1, read));
        Assert.Empty(Complaint(members, "_note", 1, read));
        foreach (var (key, rule) in rules)
        {
            bool required = schema["required"]?.AsArray().Any(name => (string?)name == key) == true;
            Assert.True(required == Complaint(members, key, null, read).Length > 0, $"whether {key} is required");
            switch ((string?)rule!["type"])
            {
                case "object":
                    Check(rule, members[key]!, read);
                    break;
                case "array" when rule["items"]!["properties"] is not null:
                    Check(rule["items"]!, members[key]![0]!, read);
                    break;
                case "array":
                    Assert.NotEmpty(Complaint(members, key, new JsonArray(0), read));
                    break;
                case "number" or "integer":
                    CheckNumber(rule, key, value => Complaint(members, key, value, read));
                    break;
            }
        }
    }

    /// <summary>A value just outside a range is refused. One on its end is not refused for a range that ends elsewhere.</summary>
    private static void CheckNumber(JsonNode rule, string key, Func<double, string> complaint)
    {
        bool whole = (string?)rule["type"] == "integer";
        Assert.True(whole == complaint(7.5).Contains("whole number", StringComparison.Ordinal), $"the type of {key}");
        foreach (var (name, outward) in new[] { ("minimum", -1), ("maximum", 1) })
        {
            if ((double?)rule[name] is { } end)
            {
                Assert.True(complaint(end + (outward * (whole ? 1 : 1e-3 * Math.Max(1e-3, Math.Abs(end)))))
                    .Contains($"{key} is ", StringComparison.Ordinal), $"the {name} of {key} is too strict");
                bool followsAnother = key is "maxSpeed" or "maxAccel" || key.StartsWith("comfort", StringComparison.Ordinal);
                Assert.True(followsAnother || !complaint(end).Contains($"{key} is ", StringComparison.Ordinal),
                    $"the {name} of {key} is too lax");
            }
        }
    }
}
