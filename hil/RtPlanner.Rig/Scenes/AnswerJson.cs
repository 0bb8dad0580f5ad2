using System.Text;
using System.Text.Json;

namespace RtPlanner.Rig;

/// <summary>The lines of <c>rtplan plan --json</c>. Numbers read back to the same bits; one that is infinite is null.</summary>
internal static class AnswerJson
{
    public static string Of(SceneFile scene, SceneAnswer answer) => Line(json =>
    {
        var search = answer.Result.Search;
        json.WriteString("name", scene.Name);
        json.WriteString("status", answer.Status);
        Number(json, "cost", search.HasPlan ? search.Cost : double.PositiveInfinity);
        Number(json, "lowerBound", search.LowerBound);
        List(json, "controls", answer.Controls, row => List(json, null, row, json.WriteNumberValue));
        List(json, "sides", answer.Sides, json.WriteStringValue);
        json.WriteNumber("us", Math.Round(answer.Microseconds, 3));
        if (search.HasPlan)
        {
            json.WriteString("maneuver", answer.Maneuver);
            Number(json, "margin", search.Margin);
            if (double.IsFinite(search.Margin))
            {
                json.WriteStartObject("gate");
                json.WriteNumber("time", search.GateSample * scene.Step);
                json.WriteNumber("obstacle", search.GateObstacle);
                json.WriteNumber("closer", search.GateCloser);
                json.WriteEndObject();
            }

            List(json, "states", answer.States, row => List(json, null, row, json.WriteNumberValue));
        }
        else if (search.Status == SearchStatus.Infeasible)
        {
            List(json, "conflict", answer.Conflict, json.WriteNumberValue);
            List(json, "conflictLimits",
                AnswerText.Kinds(answer.ConflictLimits).Select(JsonNamingPolicy.CamelCase.ConvertName), json.WriteStringValue);
        }

        json.WriteNumber("nodes", search.Nodes);
        json.WriteNumber("pivots", search.Pivots);
        json.WriteNumber("work", answer.Result.Work);
    });

    /// <summary>Stands in for the answer to a bad file, so that there still is one line for each.</summary>
    public static string OfError(string path, string message) => Line(json =>
    {
        json.WriteString("name", Path.GetFileNameWithoutExtension(path));
        json.WriteString("status", "error");
        json.WriteString("error", message);
    });

    private static string Line(Action<Utf8JsonWriter> writeMembers)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void Number(Utf8JsonWriter json, string key, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(key, value);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    private static void List<T>(Utf8JsonWriter json, string? key, IEnumerable<T> items, Action<T> write)
    {
        if (key is not null)
        {
            json.WritePropertyName(key);
        }

        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
