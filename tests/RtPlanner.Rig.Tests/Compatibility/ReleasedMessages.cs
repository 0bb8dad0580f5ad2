using RtPlanner.Rig;

namespace RtPlanner.Testing;

/// <summary>What earlier releases have written in the format of logs and of the link.</summary>
internal static class ReleasedMessages
{
    public static LogReader Log(string release, string file = "drive.rtplog") =>
        new(new MemoryStream(Releases.Bytes(release, file)));

    /// <summary>The first "situation" or "answer" that passed between the rig and the task of 0.2.0 on junction.xml.</summary>
    public static byte[][] Datagrams(string name) =>
        [.. Releases.Bytes(Releases.Second, $"{name}.datagrams")
            .Chunk(Datagram.HeaderSize + Datagram.FragmentSize + sizeof(uint))];

    public static Message Assembled(string name)
    {
        var assembler = new Assembler();
        return Datagrams(name).Select(datagram => assembler.Add(datagram)).OfType<Message>().Single();
    }
}
