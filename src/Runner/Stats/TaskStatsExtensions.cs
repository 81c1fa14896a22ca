namespace ActorDecoder.Runner;

/// <summary>How messages and labels name a task.</summary>
internal static class TaskStatsExtensions
{
    private const int ShortIdLength = 8;

    /// <summary>The start of the <c>strong_id</c>, which is enough to find the task's rows.</summary>
    public static string ShortId(this TaskStats task) => Spelling.Shorten(string.Concat(task.StrongId.Take(ShortIdLength)));
}
