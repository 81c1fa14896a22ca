namespace ActorDecoder.Decoding;

internal static class Placeholder;
