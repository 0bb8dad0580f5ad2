using System.Text;
using System.Xml;

namespace RtPlanner.Rig;

/// <summary>
/// Writes a scenario's drives as a CommonRoad solution for vehicle 2 under the kinematic single-track model. It holds no date.
/// </summary>
internal static class SolutionFile
{
    public static void Write(
        string path, Scenario scenario, IReadOnlyList<(PlanningProblem Problem, IReadOnlyList<DrivenState> States)> drives) =>
        WholeFile.Write(path, stream =>
    {
        // The id names a vehicle and a cost function for each trajectory, in brackets if there are several.
        string ForEach(string word) => drives.Count == 1 ? word : $"[{string.Join(',', drives.Select(_ => word))}]";

        using var xml = XmlWriter.Create(stream, new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            Encoding = new UTF8Encoding(false),
        });
        xml.WriteStartElement("CommonRoadSolution");
        xml.WriteAttributeString("benchmark_id", $"{ForEach("KS2")}:{ForEach("SM1")}:{scenario.BenchmarkId}:{scenario.Version}");
        foreach (var (problem, states) in drives)
        {
            WriteTrajectory(xml, problem, states);
        }

        xml.WriteEndDocument();
        xml.Flush();
        stream.WriteByte((byte)'\n');
    });

    private static void WriteTrajectory(XmlWriter xml, PlanningProblem problem, IReadOnlyList<DrivenState> states)
    {
        xml.WriteStartElement("ksTrajectory");
        xml.WriteAttributeString("planningProblem", XmlConvert.ToString(problem.Id));
        foreach (var state in states)
        {
            xml.WriteStartElement("ksState");
            xml.WriteElementString("x", XmlConvert.ToString(state.Centre.X));
            xml.WriteElementString("y", XmlConvert.ToString(state.Centre.Y));
            xml.WriteElementString("steeringAngle", XmlConvert.ToString(state.Steering));
            xml.WriteElementString("velocity", XmlConvert.ToString(state.Speed));
            xml.WriteElementString("orientation", XmlConvert.ToString(state.Heading));
            xml.WriteElementString("time", XmlConvert.ToString(state.Step));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }
}
