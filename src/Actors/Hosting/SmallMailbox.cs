using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using Letter = Akka.Actor.Envelope;

namespace ActorDecoder.Actors;

/// <summary>A mailbox for the few messages that a vertex gets in a step. Akka's own takes 1.3 KB even while empty.</summary>
internal sealed class SmallMailbox(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<SmallMailbox.Letters>
{
    /// <summary>Its place in the settings.</summary>
    public const string Id = "small-mailbox";

    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Letters();

    /// <summary>It is the queue and its own lock, since each further object would be a cache miss for each message.</summary>
    internal sealed class Letters() : Queue<Letter>(capacity: 8), IMessageQueue
    {
        // A sender that finds the mailbox already scheduled makes no full fence after its enqueue. Without the lock,
        // the thread that ends the mailbox's run could read an old count, and the message would never be delivered.
        public bool HasMessages
        {
            get
            {
                lock (this)
                    return Count > 0;
            }
        }

        public void Enqueue(IActorRef receiver, Letter envelope)
        {
            lock (this)
                Enqueue(envelope);
        }

        public new bool TryDequeue(out Letter envelope)
        {
            lock (this)
                return base.TryDequeue(out envelope);
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out var envelope))
                deadletters.Enqueue(owner, envelope);
        }
    }
}
