using Akka.Configuration;

namespace ActorDecoder.Actors;

/// <summary>The settings of every actor system that decodes.</summary>
internal static class AkkaSettings
{
    /// <summary>
    /// Akka logs to stdout, where results go, so it is silenced: failures reach the caller as exceptions. It must not hook
    /// the process's exit either, which belongs to the program that uses the library.
    /// </summary>
    public static Config Local(int threads) => ConfigurationFactory.ParseString($$"""
        akka {
          loggers = []
          loglevel = OFF
          stdout-loglevel = OFF
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          actor.default-dispatcher {
            executor = fork-join-executor
            fork-join-executor { parallelism-min = {{threads}}, parallelism-max = {{threads}} }
            throughput = 100
          }
        }
        {{SmallMailbox.Id}}.mailbox-type = "{{typeof(SmallMailbox).AssemblyQualifiedName}}"
        """);
}
