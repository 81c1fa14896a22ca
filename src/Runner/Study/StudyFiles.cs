namespace ActorDecoder.Runner;

/// <summary>The folder of a study.</summary>
internal static class StudyFiles
{
    public const string Shots = "shots.csv", Report = "report.html";

    private static IEnumerable<(Topic Topic, Selection Selection, string Name)> Figures =>
        from topic in Topic.All
        from selection in Selection.All
        select (topic, selection, topic.FileName(selection));

    /// <summary>Makes the folder. Refuses one that is no study's, if the study would replace something in it.</summary>
    public static void Prepare(string folder)
    {
        OutputFile.CreateFolder(folder);
        bool isStudy = File.Exists(Path.Combine(folder, Shots));
        string[] names = [Report, .. StudyTables.All.Select(table => table.Name), .. Figures.Select(figure => figure.Name)];
        foreach (string path in names.Select(name => Path.Combine(folder, name)))
        {
            if (Directory.Exists(path))
                throw new InputException($"{path}: this is a folder, not a file");
            if (!isStudy && File.Exists(path))
            {
                throw new InputException($"{path} would be replaced, and the folder holds no {Shots} of an earlier study; "
                    + "remove it, or give another --out");
            }
        }
    }

    /// <summary>
    /// Writes all that is made from the shots. A figure of an earlier command goes if this one has no data for it.
    /// </summary>
    public static void Write(string folder, IReadOnlyList<StudyTask> tasks, string command, bool complete, Terminal terminal)
    {
        foreach (var (name, text) in StudyTables.All)
            OutputFile.WriteText(Path.Combine(folder, name), terminal, text(tasks));
        Dictionary<string, string> figures = [];
        foreach (var (topic, selection, name) in Figures)
        {
            if (topic.Figure(tasks, selection) is { Panels.Count: > 0 } figure)
                OutputFile.WriteText(Path.Combine(folder, name), terminal, figures[name] = FigureSvg.Render(figure));
            else
                File.Delete(Path.Combine(folder, name));
        }
        OutputFile.WriteText(Path.Combine(folder, Report), terminal, ReportPage.Html(tasks, figures, command, complete));
    }
}
