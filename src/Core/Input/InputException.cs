namespace ActorDecoder;

/// <summary>A file, code or option that cannot be used. The message names the place and the cause.</summary>
/// <param name="message">What is wrong, and where.</param>
/// <param name="innerException">The failure that revealed it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
