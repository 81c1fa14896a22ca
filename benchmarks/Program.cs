using System.Reflection;
using BenchmarkDotNet.Running;

if (args is ["cluster", .. var parts])
    ActorDecoder.Benchmarks.ClusterBenchmarks.Run(parts);
else
    BenchmarkSwitcher.FromAssembly(Assembly.GetExecutingAssembly()).Run(args);
