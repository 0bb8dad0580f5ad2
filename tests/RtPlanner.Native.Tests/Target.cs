using System.Collections.Concurrent;
using System.Runtime.InteropServices;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace RtPlanner.Native.Tests;

/// <summary>A processor that the library is built for, with the means to compile for it and to run on it.</summary>
internal sealed record Target(string Name)
{
    private static readonly ConcurrentDictionary<string, string> Compiled = [];

    public static Target Host { get; } = new($"linux-{RuntimeInformation.OSArchitecture}".ToLowerInvariant());

    public static Target Arm64 { get; } = new("linux-arm64");

    public static string[] Names { get; } = [.. new[] { Host.Name, Arm64.Name }.Distinct()];

    public static TheoryData<string> All => [.. Names];

    public static string Scenarios { get; } = Path.Combine(Checkout.Root, "hil", "scenarios");

    /// <summary>The tree that the build has left.</summary>
    public string Prefix => Path.Combine(Checkout.Root, "artifacts", Name) is var prefix && Directory.Exists(prefix)
        ? prefix
        : throw new DirectoryNotFoundException($"{prefix} is missing: run './build.sh build' first, or './build.sh test'");

    public string Rtplan => Path.Combine(Prefix, "bin", "rtplan");

    public string Task => Path.Combine(Prefix, "bin", "rtplan-ecu");

    public string Library => Path.Combine(Prefix, "lib", "librtplanner.so");

    /// <summary>What goes before a program on the command line: an emulator of a small in-order core, or nothing.</summary>
    public string[] Emulator => this == Host ? [] : ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-cpu", "cortex-a53"];

    public string Compiler => this == Host ? "cc" : "aarch64-linux-gnu-gcc";

    /// <summary>An empty folder under artifacts/, which stays after the test for a look.</summary>
    public static string Folder(string name)
    {
        string folder = Path.Combine(Checkout.Root, "artifacts", "test-files", name);
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        return Directory.CreateDirectory(folder).FullName;
    }

    public string Output(params string[] words) => Command.Output([.. Emulator, .. words]);

    /// <summary>Compiles a C or C++ file, given from the root of the checkout, against the library. Once per run.</summary>
    public string Compile(string source, params string[] options) => Compiled.GetOrAdd($"{Name} {source}", _ =>
    {
        string program = Path.Combine(Folder($"{Name}-{Path.GetFileName(source)}"), Path.GetFileNameWithoutExtension(source));
        string[] compiler = source.EndsWith(".cpp", StringComparison.Ordinal)
            ? [this == Host ? "c++" : "aarch64-linux-gnu-g++", "-std=c++17", "-fno-exceptions", "-fno-rtti"]
            : [Compiler, "-std=c99"];
        Command.Output(
        [
            .. compiler, "-O2", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-ffp-contract=off", "-pthread", $"-I{Prefix}/include",
            Path.Combine(Checkout.Root, source), .. options,
            $"-L{Prefix}/lib", "-lrtplanner", "-lm", $"-Wl,-rpath,{Prefix}/lib", "-o", program,
        ]);
        return program;
    });

    /// <summary>Compiles and runs one of the test programs, which must succeed.</summary>
    public string RunProgram(string file, params string[] arguments) =>
        Output([Compile($"tests/RtPlanner.Native.Tests/Programs/{file}"), .. arguments]);
}
