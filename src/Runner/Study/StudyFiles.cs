namespace ActorDecoder.Runner;

/// <summary>The folder of a study.</summary>
internal static class StudyFiles
{
    public const string Shots = "shots.csv", Report = "report.html";

    private static IEnumerable<string> Figures =>
        from topic in Topic.All
        from ending in Enum.GetValues<Ending>()
        select topic.FileName(ending);

    /// <summary>Makes the folder. Refuses one that is no study's, if the study would replace something in it.</summary>
    public static void Prepare(string folder)
    {
        OutputFile.CreateFolder(folder);
        bool isStudy = File.Exists(Path.Combine(folder, Shots));
        foreach (string path in StudyTables.All.Select(table => table.Name).Append(Report).Concat(Figures).Select(name => Path.Combine(folder, name)))
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder, not a file");
            if (!isStudy && File.Exists(path))
                throw new InputException($"{path} would be replaced, and the folder holds no {Shots} of an earlier study; remove it, or give another --out");
        }
    }

    /// <summary>Writes all that is made from the shots. A figure of an earlier command goes if this one has no data for it.</summary>
    public static void Write(string folder, IReadOnlyList<StudyTask> tasks, string command, bool complete, Terminal terminal)
    {
        foreach (var (name, text) in StudyTables.All)
            OutputFile.WriteText(Path.Combine(folder, name), terminal, text(tasks));
        Dictionary<string, string> figures = [];
        foreach (var (topic, ending) in Topic.All.SelectMany(_ => Enum.GetValues<Ending>(), (topic, ending) => (topic, ending)))
        {
            string name = topic.FileName(ending);
            if (topic.Figure(tasks, ending) is { Panels.Count: > 0 } figure)
                OutputFile.WriteText(Path.Combine(folder, name), terminal, figures[name] = FigureSvg.Render(figure));
            else
                File.Delete(Path.Combine(folder, name));
        }
        OutputFile.WriteText(Path.Combine(folder, Report), terminal, ReportPage.Html(tasks, figures, command, complete));
    }
}
