namespace ActorDecoder.Actors;

/// <summary>
/// Sends one worker the problems and setups that later messages name by number. A problem can outweigh many batches, so
/// each travels once. Numbers are used again, the oldest first, which bounds the worker's memory. That is safe since the
/// worker looks a number up as the message arrives, and messages arrive in order.
/// </summary>
internal sealed class SetupSender(Outlet outlet)
{
    private readonly Lock order = new();
    private readonly Numbers<Problem> problems = new(LoadProblem.Numbers);
    private readonly Numbers<DecoderSetup> setups = new(LoadSetup.Numbers);

    /// <summary>Sends a message that names a setup, after whatever the worker lacks of it.</summary>
    public Traffic Send(DecoderSetup setup, Func<int, WireMessage> messageForNumber)
    {
        lock (order)
        {
            Traffic traffic = default;
            if (!setups.FindOrAdd(setup, out int number))
            {
                // Like starting the actors, sending the problem is no cost of the shots.
                if (!problems.FindOrAdd(setup.Problem, out int problem))
                    outlet.Send(new LoadProblem(problem, setup.Problem));
                traffic = outlet.Send(new LoadSetup(number, problem, setup.Decoder.Name, setup.Options, setup.Errors));
            }
            return traffic + outlet.Send(messageForNumber(number));
        }
    }

    private sealed class Numbers<T>(int count) where T : class
    {
        private readonly T?[] items = new T?[count];
        private int next;

        /// <summary>Gives an item's number, and tells whether it had one already.</summary>
        public bool FindOrAdd(T item, out int number)
        {
            number = Array.IndexOf(items, item);
            if (number >= 0)
                return true;
            number = next;
            items[number] = item;
            next = (next + 1) % count;
            return false;
        }
    }
}
