using Akka.Configuration;

namespace ActorDecoder.Actors;

/// <summary>Akka's settings for a node's end of the network.</summary>
internal static class ClusterSettings
{
    public static Config For(Endpoint self, bool tls) => ConfigurationFactory.ParseString($$"""
        akka {
          log-serializer-override-on-start = off
          # At the usual 10 ms an idle worker would keep a tenth of a core busy.
          scheduler.tick-duration = 50ms
          actor {
            provider = cluster
            creation-timeout = 120s
            # Blocked threads of the process's shared pool must not hold up the heartbeats.
            internal-dispatcher { executor = fork-join-executor, fork-join-executor { parallelism-min = 2, parallelism-max = 2 } }
          }
          remote {
            default-remote-dispatcher {
              executor = fork-join-executor
              fork-join-executor { parallelism-min = 1, parallelism-factor = 0.25, parallelism-max = 8 }
            }
            # No remote deployment and no system messages. The cluster's own actors need these two paths.
            untrusted-mode = on
            trusted-selection-paths = ["/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver"]
            startup-timeout = 120s
            retry-gate-closed-for = 200ms
            flush-wait-on-shutdown = 500ms
            shutdown-timeout = 3s
            dot-netty.tcp {
              hostname = "{{self.BareHost}}"
              port = {{self.Port}}
              enable-ssl = {{(tls ? "on" : "off")}}
              connection-timeout = 10s
              # On Linux this would let two workers listen on one port.
              tcp-reuse-addr = off
              # A fixed size would turn off the kernel's own tuning.
              send-buffer-size = 0b
              receive-buffer-size = 0b
            }
          }
          cluster {
            # The coordinator alone decides who is down. Under a majority rule, a survivor might shut itself down.
            downing-provider-class = ""
            run-coordinated-shutdown-when-down = off
            retry-unsuccessful-join-after = 1s
            gossip-interval = 500ms
            leader-actions-interval = 500ms
            unreachable-nodes-reaper-interval = 500ms
            failure-detector {
              implementation-class = "Akka.Remote.DeadlineFailureDetector, Akka.Remote"
              heartbeat-interval = 1s
              acceptable-heartbeat-pause = 1s
              # A step needs every pair of workers, so every pair is watched.
              monitored-by-nr-of-members = {{Limits.Workers}}
            }
          }
          coordinated-shutdown {
            run-by-actor-system-terminate = off
            terminate-actor-system = off
            phases.before-service-unbind.recover = off
          }
        }
        """).WithFallback(AkkaSettings.Local(threads: 1));
}
