using System.Runtime.InteropServices;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>Writes a file under a hidden name and then renames it, so that a file under its real name is always whole.</summary>
internal static class WholeFile
{
    /// <summary>SIGXFSZ, for which .NET has no name.</summary>
    private const PosixSignal SizeLimitSignal = (PosixSignal)25;

    /// <summary>
    /// Writers share it. A signal takes it for good, and so waits for the writes under way and lets no other begin.
    /// </summary>
    private static readonly ReaderWriterLockSlim Writing = new();

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    /// <summary>While this lasts, the signal ends the process only once no half-written file is left.</summary>
    public static IDisposable FinishBefore(PosixSignal signal) =>
        PosixSignalRegistration.Create(signal, context => _ = Writing.IsWriteLockHeld || Writing.TryEnterWriteLock(LongestWait));

    /// <summary>While this lasts, a write beyond the limit on the size of files fails, and does not end the process.</summary>
    public static IDisposable? OutliveSizeLimit() =>
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(SizeLimitSignal, context => context.Cancel = true);

    /// <summary>The cause in words if the exception is that of a write that the system refused, or else null.</summary>
    public static string? WhyNotWritten(Exception problem) => problem switch
    {
        IOException or UnauthorizedAccessException => problem.Message,
        ArgumentOutOfRangeException => "it would be larger than the limit on the size of files",
        _ => null,
    };

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    /// <summary>The contents are made in memory first, so that the hidden file exists only for the moment of writing.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var contents = new MemoryStream();
        write(contents);
        Write(path, contents.ToArray());
    }

    private static void Write(string path, byte[] contents)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        string draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.part");
        Writing.EnterReadLock();
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(draft, contents);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception problem) when (WhyNotWritten(problem) is { } why)
        {
            throw new InputException(path, 0, $"cannot be written: {why.Replace(draft, path, StringComparison.Ordinal)}");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            Writing.ExitReadLock();
        }
    }
}
