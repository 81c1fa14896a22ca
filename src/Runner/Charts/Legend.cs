using OxyPlot;

namespace ActorDecoder.Runner;

/// <summary>The legend below a figure, in as many columns as fit. A long label is wrapped, so that none loses its end.</summary>
internal sealed class Legend
{
    private const double LineHeight = 21, WrappedLineHeight = 17, KeyWidth = 42, SampleWidth = 34, Edge = 14;

    // A viewer without Helvetica or its like takes a font that is a tenth wider.
    private const double MeasuredShare = 0.88;

    // Enough for the longest label that a plot makes, even in wide letters.
    private const int MostLines = 12;

    private readonly double width;
    private readonly List<Entry[]> columns;

    public Legend(Figure figure, double width)
    {
        this.width = width;
        var entries = Samples(figure).ConvertAll(curve =>
            new Entry(curve, TextLines.Wrap(curve.Label!, MeasuredShare * (width - KeyWidth - (2 * Edge)), MostLines)));
        int perColumn = Enumerable.Range(1, entries.Count)
            .FirstOrDefault(count => entries.Chunk(count).Sum(WidthOf) <= width - Edge, entries.Count);
        columns = [.. entries.Chunk(Math.Max(perColumn, 1))];
    }

    public double Height => columns.Select(column => column.Sum(entry => entry.Height)).DefaultIfEmpty().Max() + Edge;

    public void Draw(Canvas canvas, double top)
    {
        double left = (width + Edge - columns.Sum(WidthOf)) / 2;
        foreach (var column in columns)
        {
            double y = top + (0.6 * LineHeight);
            foreach (var entry in column)
            {
                Draw(canvas, entry, new(left, y));
                y += entry.Height;
            }
            left += WidthOf(column);
        }
    }

    private static double WidthOf(Entry[] column) => KeyWidth + Edge + (column.Max(entry => entry.Width) / MeasuredShare);

    /// <summary>A curve without points for each label, and one with a single bound if the figure has any.</summary>
    private static List<Curve> Samples(Figure figure)
    {
        var curves = figure.Panels.SelectMany(panel => panel.Curves).ToList();
        var samples = curves.Where(curve => curve.Label is not null).GroupBy(curve => curve.Label!)
            .Select(alike => alike.First() with
            {
                Style = alike.DistinctBy(curve => curve.Style).Count() > 1 ? Canvas.NeutralStyle : alike.First().Style,
                Marks = [],
            })
            .OrderBy(sample => (sample.Stroke, sample.Style)).ToList();
        if (curves.Any(curve => curve.Marks.Any(mark => mark.IsUpperBound)))
            samples.Add(new("upper bound: no failure seen", 0, [new(0, 0, IsUpperBound: true)], Stroke.Guide));
        return samples;
    }

    private static void Draw(Canvas canvas, Entry entry, ScreenPoint at)
    {
        double middle = at.X + (SampleWidth / 2);
        if (entry.Sample.Marks.Count > 0)
            canvas.UpperBound(entry.Sample, new(middle, at.Y - 6));
        else
            canvas.Line(entry.Sample, [at, new(at.X + SampleWidth, at.Y)]);
        canvas.Marker(entry.Sample, new(middle, at.Y));
        foreach (var (i, line) in entry.Lines.Index())
            canvas.Write(at.X + KeyWidth, at.Y + 5 + (i * WrappedLineHeight), line);
    }

    private sealed record Entry(Curve Sample, List<string> Lines)
    {
        public double Width { get; } = Lines.Select(line => Canvas.WidthOf(line)).DefaultIfEmpty().Max();

        public double Height => LineHeight + (Math.Max(Lines.Count - 1, 0) * WrappedLineHeight);
    }
}
