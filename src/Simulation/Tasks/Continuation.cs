namespace ActorDecoder.Simulation;

/// <summary>What a file of earlier runs holds of a task.</summary>
/// <param name="Identity">The identity under which its shots continue: the saved one if there is one, and else its own.</param>
/// <param name="OtherRevision">
/// If it starts anew although there are shots of another revision of its decoder, the latest such revision.
/// </param>
internal sealed record Continuation(TaskIdentity Identity, int? OtherRevision)
{
    public static Continuation Find(SimulationTask task, IReadOnlyCollection<TaskIdentity> saved)
    {
        if (saved.Any(each => each.StrongId == task.StrongId))
            return new(task.Identity, null);
        int revision = TaskIdentity.RevisionOf(task);
        int? other = null;
        foreach (var each in saved)
        {
            int? found = each.RevisionAsShotsOf(task);
            if (found == revision)
                return new(each, null);
            if (other is null || found > other)
                other = found;
        }
        return new(task.Identity, other);
    }

    /// <summary>A sentence that says why the task starts anew, or null if there is nothing to explain.</summary>
    public string? Notice(SimulationTask task) => OtherRevision is not { } other ? null
        : $"{Identity.Decoder} on {Spelling.Shorten(task.Problem.Name)} starts anew: "
            + $"the saved shots are of its revision {other}, and revision {TaskIdentity.RevisionOf(task)} answers differently. "
            + "The saved rows stay as they are.";
}
