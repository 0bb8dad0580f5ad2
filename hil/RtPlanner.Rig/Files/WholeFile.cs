using System.Runtime.InteropServices;
using System.Text;

namespace RtPlanner.Rig;

/// <summary>Writes a file under a hidden name and then renames it, so that a file under its real name is always whole.</summary>
internal static class WholeFile
{
    /// <summary>
    /// Writers share it. A signal takes it for good, and so waits for the writes under way and lets no other begin.
    /// </summary>
    private static readonly ReaderWriterLockSlim Writing = new();

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    /// <summary>While this lasts, the signal ends the process only once no half-written file is left.</summary>
    public static IDisposable FinishBefore(PosixSignal signal) =>
        PosixSignalRegistration.Create(signal, context => _ = Writing.IsWriteLockHeld || Writing.TryEnterWriteLock(LongestWait));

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
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path, 0, $"cannot be written: {problem.Message.Replace(draft, path, StringComparison.Ordinal)}");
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
