namespace ActorDecoder.Decoding;

/// <summary>The part of a model that a leg or OSD works on. All other faults are frozen at the best correction so far.</summary>
internal sealed class Region
{
    /// <param name="layout">The model.</param>
    /// <param name="vertices">The region's vertices, ascending.</param>
    /// <param name="isInside">Whether a neighbour of one of them is one of them.</param>
    public Region(ModelLayout layout, int[] vertices, Predicate<int> isInside)
    {
        Vertices = vertices;
        IsWhole = vertices.Length == layout.Vertices;
        FlipsObservables = layout.Model.ObservablesOfFault.Entries == 0;
        List<int> faults = [];
        foreach (int vertex in vertices)
        {
            Detectors += layout.DetectorsOfVertex[vertex].Length;
            var (first, count) = layout.HomeFaults(vertex);
            for (int fault = first; fault < first + count; fault++)
            {
                if (layout.ModelFault[fault] < 0 || !All(layout.Viewers[fault], isInside))
                    continue;
                faults.Add(fault);
                FlipsObservables = FlipsObservables || !layout.Model.ObservablesOfFault[layout.ModelFault[fault]].IsEmpty;
            }
        }
        Faults = [.. faults];
    }

    /// <summary>Its vertices, ascending, which is the order of their phases.</summary>
    public int[] Vertices { get; }

    /// <summary>The faults that no other vertex sees, ascending.</summary>
    public int[] Faults { get; }

    /// <summary>The number of its vertices' detectors.</summary>
    public int Detectors { get; }

    /// <summary>Whether it has all of the model's vertices.</summary>
    public bool IsWhole { get; }

    /// <summary>
    /// Whether one of its faults flips an observable. In a model without observables, every fault counts as one.
    /// </summary>
    public bool FlipsObservables { get; }

    /// <summary>For each vertex, the region of all vertices that a chain of faults joins to it.</summary>
    public static Region[] Components(ModelLayout layout)
    {
        var componentOf = new Region[layout.Vertices];
        var isReached = new bool[layout.Vertices];
        for (int first = 0; first < layout.Vertices; first++)
        {
            if (isReached[first])
                continue;
            List<int> members = [first];
            isReached[first] = true;
            for (int i = 0; i < members.Count; i++)
            {
                foreach (int neighbour in layout.Neighbours[members[i]])
                {
                    if (!isReached[neighbour])
                        members.Add(neighbour);
                    isReached[neighbour] = true;
                }
            }
            bool isWhole = members.Count == layout.Vertices;
            var component = isWhole ? layout.Whole : new Region(layout, [.. members.Order()], _ => true);
            members.ForEach(member => componentOf[member] = component);
        }
        return componentOf;
    }

    private static bool All(ReadOnlySpan<int> vertices, Predicate<int> isInside)
    {
        foreach (int vertex in vertices)
        {
            if (!isInside(vertex))
                return false;
        }
        return true;
    }
}
