namespace RtPlanner.Rig.Tests;

/// <summary>One run of the program, in this process.</summary>
internal sealed record Rtplan(int Exit, string Out, string Error)
{
    public static Rtplan Run(params string[] words)
    {
        using StringWriter output = new(), error = new();
        int exit = Program.Run(words, new Terminal(TextWriter.Synchronized(output), TextWriter.Synchronized(error)));
        return new Rtplan(exit, output.ToString(), error.ToString());
    }

    /// <summary>The path of a file in hil/scenarios.</summary>
    public static string Sample(string name) => Path.Combine(Checkout.Root, "hil", "scenarios", name);
}

/// <summary>A folder that lasts for one test. Its name has a space and an accent, as users' folders do.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("rtplan é ").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
