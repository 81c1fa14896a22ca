namespace ActorDecoder.Actors;

/// <summary>
/// Writes records to one connection, for any number of threads. This is the cluster's back-pressure: a thread with data
/// waits in <see cref="Send"/> until the system has taken its record, so a slow network or reader slows the sender and
/// fills no memory. Records leave in the order of the calls. After <see cref="Close"/> they are dropped.
/// </summary>
internal sealed class RecordSender
{
    private readonly object gate = new();

    // Empty whenever there is a connection and no thread is writing.
    private readonly Queue<ReadOnlyMemory<byte>> posted = [];
    private Connection? connection;
    private bool writing, closed;

    /// <summary>Whether a record would leave without waiting for another.</summary>
    public bool IsIdle
    {
        get
        {
            lock (gate)
                return connection is not null && !writing;
        }
    }

    /// <summary>Starts writing to a connection. Returns false if it has one already, or is closed.</summary>
    public bool Open(Connection opened)
    {
        lock (gate)
        {
            if (closed || connection is not null)
                return false;
            connection = opened;
            writing = true;
        }
        EndTurn();
        return true;
    }

    /// <summary>Writes a record, and waits for as long as that takes.</summary>
    public void Send(ReadOnlySpan<byte> record)
    {
        lock (gate)
        {
            while (!closed && (connection is null || writing))
                Monitor.Wait(gate);
            if (closed)
                return;
            writing = true;
        }
        Write(record);
        EndTurn();
    }

    /// <summary>
    /// Writes a record without ever waiting, for the threads that must go on watching the cluster. If
    /// <see cref="Limits.PostedMessages"/> pile up, the other end has stopped reading, and the connection is closed.
    /// </summary>
    public void Post(ReadOnlyMemory<byte> record)
    {
        lock (gate)
        {
            if (posted.Count == Limits.PostedMessages)
                Close();
            if (closed)
                return;
            if (connection is null || writing)
            {
                posted.Enqueue(record);
                return;
            }
            writing = true;
            if (!connection.TakesAtOnce(record.Length))
            {
                posted.Enqueue(record);
                EndTurn();
                return;
            }
        }
        Write(record.Span);
        EndTurn();
    }

    /// <summary>Closes the connection, and frees every thread that waits for it.</summary>
    public void Close()
    {
        lock (gate)
        {
            closed = true;
            posted.Clear();
            connection?.Close();
            Monitor.PulseAll(gate);
        }
    }

    private void Write(ReadOnlySpan<byte> record)
    {
        try
        {
            connection!.Write(record);
        }
        catch (Exception e) when (Connection.IsFailure(e))
        {
            // The connection's reader fails too, and reports it.
            Close();
        }
    }

    // Passes the turn to write on: to a thread for the posted records if there are any, and else to whoever waits.
    private void EndTurn()
    {
        lock (gate)
        {
            if (posted.Count > 0)
            {
                OwnThread.Start("posted records", WritePosted);
                return;
            }
            writing = false;
            Monitor.Pulse(gate);
        }
    }

    private void WritePosted()
    {
        while (true)
        {
            ReadOnlyMemory<byte> record;
            lock (gate)
            {
                if (!posted.TryDequeue(out record))
                {
                    EndTurn();
                    return;
                }
            }
            Write(record.Span);
        }
    }
}
