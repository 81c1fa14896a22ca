using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace ActorDecoder.Actors;

/// <summary>
/// Stands in for each of Akka's serializers that the cluster can do without. Several would build any type that the bytes name.
/// </summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system, int identifier) : SerializerWithStringManifest(system)
{
    // Plain bytes, the cluster's membership messages, and the wrapper that addresses those by path.
    private static readonly int[] Kept = [4, 5, 6];

    public static SerializationSetup Setup { get; } = SerializationSetup.Create(system =>
    [
        .. system.Settings.Config.GetConfig("akka.actor.serialization-identifiers").AsEnumerable()
            .Select(entry => entry.Value.GetInt()).Except(Kept)
            .Select(id => SerializerDetails.Create($"refusing-{id}", new RefusingSerializer(system, id), [])),
    ]);

    public override int Identifier => identifier;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => throw Refusal();

    public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

    private SerializationException Refusal() => new($"serializer {identifier} is turned off");
}
