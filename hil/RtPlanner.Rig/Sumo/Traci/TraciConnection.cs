using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;

namespace RtPlanner.Rig;

/// <summary>A TraCI client on loopback: each message of commands gets one message in answer.</summary>
internal sealed class TraciConnection : IDisposable
{
    /// <summary>Far above the traffic round one vehicle. Bytes.</summary>
    private const int LongestAnswer = 1 << 26;

    private readonly NetworkStream _stream;

    private TraciConnection(Socket socket) => _stream = new NetworkStream(socket, ownsSocket: true);

    /// <summary>Null if nothing listens on the port.</summary>
    public static TraciConnection? TryOpen(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            socket.Connect(IPAddress.Loopback, port);
            return new TraciConnection(socket);
        }
        catch (SocketException)
        {
            socket.Dispose();
            return null;
        }
    }

    /// <summary>Only the last command may have a result, at which the answer then stands.</summary>
    public TraciAnswer Send(params TraciCommand[] commands)
    {
        var answer = Exchange([.. new byte[sizeof(int)], .. commands.SelectMany(command => command.ToBytes())]);
        foreach (var _ in commands)
        {
            answer.Response();
            var (status, description) = (answer.Byte(), answer.Text());
            if (status != 0)
            {
                throw new SumoException(description);
            }
        }

        return answer;
    }

    public void Dispose() => _stream.Dispose();

    private TraciAnswer Exchange(byte[] message)
    {
        try
        {
            BinaryPrimitives.WriteInt32BigEndian(message, message.Length);
            _stream.Write(message);
            _stream.ReadExactly(message, 0, sizeof(int));
            int length = BinaryPrimitives.ReadInt32BigEndian(message);
            byte[] answer = length is >= sizeof(int) and <= LongestAnswer ? new byte[length - sizeof(int)]
                : throw new SumoException("its answer is not TraCI");
            _stream.ReadExactly(answer);
            return new TraciAnswer(answer);
        }
        catch (IOException)
        {
            throw new SumoException("it closed the connection");
        }
    }
}
