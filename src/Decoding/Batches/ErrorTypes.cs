namespace ActorDecoder.Decoding;

/// <summary>The types of error that a job has.</summary>
internal enum ErrorTypes
{
    X,
    Z,
    Both,
}

internal static class ErrorTypesExtensions
{
    /// <summary>This type of error without the other.</summary>
    public static ErrorTypes Alone(this ErrorType errors) => errors == ErrorType.X ? ErrorTypes.X : ErrorTypes.Z;

    /// <summary>The types one by one, X first.</summary>
    public static ErrorType[] Each(this ErrorTypes types) =>
        types == ErrorTypes.Both ? [ErrorType.X, ErrorType.Z] : [types.Single()];

    public static bool Has(this ErrorTypes types, ErrorType errors) => types == ErrorTypes.Both || types == errors.Alone();

    /// <summary>The one type, where there are not both.</summary>
    public static ErrorType Single(this ErrorTypes types) => types switch
    {
        ErrorTypes.X => ErrorType.X,
        ErrorTypes.Z => ErrorType.Z,
        _ => throw new InvalidOperationException("there are two types of error"),
    };
}
