using System.Diagnostics;

namespace RtPlanner.Native.Tests;

/// <summary>A program that has run to its end.</summary>
internal sealed record Command(string Line, int Exit, string Out, string Error)
{
    /// <summary>Only ends a program that hangs. A long run, with more cases than usual, has a day.</summary>
    private static readonly TimeSpan Patience = Checkout.Cases(0) > 0 ? TimeSpan.FromDays(1) : TimeSpan.FromMinutes(8);

    public static Process Start(params string[] words) =>
        Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static Command Run(params string[] words)
    {
        using var process = Start(words);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{string.Join(' ', words)} did not end");
        }

        return new Command(string.Join(' ', words), process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs a program that must succeed, and returns its standard output.</summary>
    public static string Output(params string[] words)
    {
        var command = Run(words);
        Assert.True(command.Exit == 0, $"{command.Line} exited with {command.Exit}:\n{command.Out}\n{command.Error}");
        return command.Out;
    }
}
