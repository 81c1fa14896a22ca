namespace ActorDecoder.Tests;

/// <summary>A pipe that hands over one byte at a time.</summary>
internal sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(Span<byte> buffer) => base.Read(buffer[..1]);
}
