using System.Runtime.CompilerServices;

namespace ActorDecoder.Core;

/// <summary>
/// Scratch space and caches that all vertices on one thread take turns with. A million vertices could not each
/// afford their own. Nothing in it may change a result.
/// </summary>
internal sealed class PerThread<T>(Func<T> create) where T : class
{
    [ThreadStatic]
    private static ConditionalWeakTable<PerThread<T>, T>? values;

    private readonly Func<T> create = create;

    public T Value => (values ??= []).GetValue(this, static owner => owner.create());
}
