using System.Diagnostics;
using System.Globalization;

namespace ActorDecoder.Benchmarks;

/// <summary>The failures and the decoding time of some shots.</summary>
internal readonly record struct Sample(int Failures, int Shots, double Milliseconds)
{
    public double MillisecondsPerShot => Milliseconds / Shots;

    public static Sample operator +(Sample one, Sample other) =>
        new(one.Failures + other.Failures, one.Shots + other.Shots, one.Milliseconds + other.Milliseconds);

    public override string ToString() => $"{MillisecondsPerShot:G3} ms a shot, {Failures} of {Shots} failed";
}

/// <summary>Runs a build of relay.cpp, which samples its own shots.</summary>
internal static class RelayBaseline
{
    public static Sample Run(string program, string model, double seconds, int seed)
    {
        var start = new ProcessStartInfo(program, [model, $"{seconds}", $"{seed}"]) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        string[] words = process.StandardOutput.ReadToEnd().Split(' ');
        double[] figures = Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
        return new Sample(Failures: (int)figures[0], Shots: (int)figures[1], Milliseconds: figures[1] * figures[2]);
    }
}
