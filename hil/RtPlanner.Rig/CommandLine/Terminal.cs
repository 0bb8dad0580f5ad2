using System.Text;

namespace RtPlanner.Rig;

/// <summary>Where a verb writes: results to <paramref name="Out"/>, progress and complaints to <paramref name="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Colour">Whether standard output takes colour.</param>
/// <param name="Live">Whether standard error is a screen, on which a line can be rewritten.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool Colour = false, bool Live = false)
{
    public static Terminal OfProcess()
    {
        static TextWriter Open(Stream stream) =>
            TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false)) { AutoFlush = true, NewLine = "\n" });

        bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        bool wanted = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        return new Terminal(
            Open(Console.OpenStandardOutput()), Open(Console.OpenStandardError()),
            Colour: capable && wanted && !Console.IsOutputRedirected, Live: capable && !Console.IsErrorRedirected);
    }

    /// <summary>Replaces control characters, so that text from a file cannot command the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    public void Complain(string message) => Error.WriteLine($"rtplan: {Printable(message)}");

    /// <summary>Green for good and red for bad, where colour is wanted.</summary>
    public string Tint(string text, bool good) => Colour ? $"\e[{(good ? 32 : 31)}m{text}\e[0m" : text;
}
