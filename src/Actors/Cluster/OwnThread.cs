namespace ActorDecoder.Actors;

/// <summary>Runs work that blocks. The shared pool would take seconds to replace each thread that it lost to such work.</summary>
internal static class OwnThread
{
    public static void Start(string name, Action work) => new Thread(() => work()) { IsBackground = true, Name = name }.Start();

    public static Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
