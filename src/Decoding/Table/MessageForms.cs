using System.Collections.Concurrent;

namespace ActorDecoder.Decoding;

/// <summary>Keeps the forms of the last few setups, since their tables and caches take time to fill.</summary>
internal sealed class MessageForms
{
    private const int Kept = 16;

    private readonly ConcurrentDictionary<DecoderSetup, Lazy<IMessageForm>> known = new();

    public IMessageForm Of(DecoderSetup setup)
    {
        if (known.TryGetValue(setup, out var form))
            return form.Value;
        if (known.Count >= Kept)
            known.Clear();
        return known.GetOrAdd(setup, new Lazy<IMessageForm>(setup.CreateMessageForm)).Value;
    }
}
