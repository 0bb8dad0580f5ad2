using System.Text;
using System.Xml;

namespace RtPlanner.Rig;

/// <summary>
/// Writes a drive as a CommonRoad solution for vehicle 2 under the kinematic single-track model. It holds no date.
/// </summary>
internal static class SolutionFile
{
    public static void Write(string path, Scenario scenario, IReadOnlyList<DrivenState> states) => WholeFile.Write(path, stream =>
    {
        using var xml = XmlWriter.Create(stream, new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            Encoding = new UTF8Encoding(false),
        });
        xml.WriteStartElement("CommonRoadSolution");
        xml.WriteAttributeString("benchmark_id", $"KS2:SM1:{scenario.BenchmarkId}:{scenario.Version}");
        xml.WriteStartElement("ksTrajectory");
        xml.WriteAttributeString("planningProblem", XmlConvert.ToString(scenario.Problem.Id));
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

        xml.WriteEndDocument();
        xml.Flush();
        stream.WriteByte((byte)'\n');
    });
}
