using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace ActorDecoder.Runner;

/// <summary>Draws a figure as SVG that stands alone and can also be put inside a page.</summary>
internal static class FigureSvg
{
    private const double TitleHeight = 26, LegendLine = 21, LegendKey = 42, Edge = 14;

    // More would merge into a band that hides the line.
    private const int MostMarkers = 40;

    public static string Render(Figure figure)
    {
        int columns = Math.Clamp(figure.Panels.Count, 1, 2), rows = (figure.Panels.Count + columns - 1) / columns;
        var (panelWidth, panelHeight) = columns == 1 ? (640.0, 420.0) : (480.0, 350.0);
        double width = columns * panelWidth;

        var entries = LegendEntries(figure, width - LegendKey - (2 * Edge));
        static double WidthOf(Curve[] column) => LegendKey + Edge + column.Max(entry => Canvas.WidthOf(entry.Label!));
        int lines = Enumerable.Range(1, entries.Count).FirstOrDefault(count => entries.Chunk(count).Sum(WidthOf) <= width - Edge, entries.Count);
        var legend = entries.Chunk(Math.Max(lines, 1)).ToList();
        double height = (rows * panelHeight) + (lines * LegendLine) + Edge;

        using var stream = new MemoryStream();
        using (var canvas = new Canvas(stream, width, height))
        {
            foreach (var (i, panel) in figure.Panels.Index())
                Draw(canvas, panel, new(i % columns * panelWidth, i / columns * panelHeight, panelWidth, panelHeight));
            double left = (width + Edge - legend.Sum(WidthOf)) / 2;
            foreach (var column in legend)
            {
                foreach (var (line, entry) in column.Index())
                    DrawEntry(canvas, entry, new(left, (rows * panelHeight) + ((line + 0.6) * LegendLine)));
                left += WidthOf(column);
            }
            canvas.Complete();
            canvas.Flush();
        }

        var svg = XElement.Load(new MemoryStream(stream.ToArray()));
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Printable(figure.Title)));
        svg.Descendants().Attributes("dominant-baseline").Remove();
        return svg + "\n";
    }

    /// <summary>Text on one line, without the characters that XML cannot hold.</summary>
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    private static string Shortened(string text, double width)
    {
        const int LongestThatCanFit = 300;
        string kept = text[..Math.Min(text.Length, LongestThatCanFit)];
        while (Canvas.WidthOf(kept) > width)
            kept = kept[..^1];
        return Printable(kept.Length < text.Length ? kept + "…" : text);
    }

    private static List<Curve> LegendEntries(Figure figure, double width)
    {
        var curves = figure.Panels.SelectMany(panel => panel.Curves).ToList();
        var entries = curves.Where(curve => curve.Label is not null).GroupBy(curve => curve.Label!).Select(alike => alike.First() with
        {
            Label = Shortened(alike.Key, width),
            Style = alike.DistinctBy(curve => curve.Style).Count() > 1 ? Canvas.NeutralStyle : alike.First().Style,
            Marks = [],
        }).OrderBy(entry => (entry.Stroke, entry.Style)).ToList();
        if (curves.Any(curve => curve.Marks.Any(mark => mark.IsUpperBound)))
            entries.Add(new("upper bound: no failure seen", 0, [new(0, 0, IsUpperBound: true)], Stroke.Guide));
        return entries;
    }

    private static void DrawEntry(Canvas canvas, Curve entry, ScreenPoint at)
    {
        if (entry.Marks.Count > 0)
            canvas.UpperBound(entry, new(at.X + 17, at.Y - 6));
        else
            canvas.Line(entry, [at, new(at.X + 34, at.Y)]);
        canvas.Marker(entry, new(at.X + 17, at.Y));
        canvas.Write(at.X + LegendKey, at.Y + 5, entry.Label!);
    }

    private static void Draw(Canvas canvas, Panel panel, OxyRect area)
    {
        var marks = panel.Curves.SelectMany(curve => curve.Marks).ToList();
        var x = Ticks.Axis(panel.X, AxisPosition.Bottom, [.. marks.Select(mark => mark.X)]);
        var y = Ticks.Axis(panel.Y, AxisPosition.Left,
            [.. marks.SelectMany(mark => new[] { mark.Y, mark.Low ?? mark.Y, mark.High ?? mark.Y }).Where(panel.Y.Shows)]);
        var model = new PlotModel { DefaultFont = Canvas.Font, DefaultFontSize = Canvas.FontSize, Padding = new(8, TitleHeight + 4, 22, 8) };
        model.PlotMargins = new(double.NaN, 0, 0, 46);
        foreach (var (axis, scale) in new[] { (x, panel.X), (y, panel.Y) })
        {
            (axis.Title, axis.TitleFontSize, axis.FontSize, axis.AxisTitleDistance) = (scale.Title, Canvas.FontSize, Canvas.FontSize - 1, 10);
            (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.ClipTitle) = (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228), false);
            (axis.MajorTickSize, axis.MinorTickSize) = (5, 3);
            model.Axes.Add(axis);
        }
        y.AxisTitleDistance = 16;
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, area);
        if (model.GetLastPlotException() is { } failure)
            throw new InvalidOperationException($"the panel '{panel.Title}' could not be drawn", failure);

        var frame = model.PlotArea;
        canvas.Write(frame.Center.X, frame.Top - 9, Shortened(panel.Title, frame.Width * 0.95), HorizontalAlignment.Center, bold: true);
        if (panel.Rule is var (place, label))
        {
            canvas.Line(new(null, 0, [], Stroke.Guide), [new(x.Transform(place), frame.Top), new(x.Transform(place), frame.Bottom)]);
            bool left = x.Transform(place) - Canvas.WidthOf(label) - 10 > frame.Left;
            canvas.Write(x.Transform(place) + (left ? -5 : 5), left ? frame.Top + 17 : frame.Bottom - 8, label,
                left ? HorizontalAlignment.Right : HorizontalAlignment.Left);
        }
        foreach (var curve in panel.Curves)
            Draw(canvas, curve, x, y, panel.Y);

        // Equal shots give equal bounds, which stand side by side so that the last does not hide the others.
        foreach (var alike in panel.Curves.SelectMany(curve => curve.Marks.Where(mark => mark.IsUpperBound), ValueTuple.Create)
            .GroupBy(bound => bound.Item2))
        {
            double spacing = Math.Min(8, 32.0 / alike.Count());
            foreach (var (i, (curve, mark)) in alike.Index())
                canvas.UpperBound(curve, new(x.Transform(mark.X) + (spacing * (i - ((alike.Count() - 1) / 2.0))), y.Transform(mark.Y)));
        }
    }

    private static void Draw(Canvas canvas, Curve curve, Axis x, Axis y, Scale scale)
    {
        ScreenPoint At(Mark mark) => new(x.Transform(mark.X), y.Transform(mark.Y));
        canvas.Line(curve, [.. curve.Marks.Where(mark => !mark.IsUpperBound).Select(At)]);
        int stride = curve.Marks.Count > MostMarkers ? (curve.Marks.Count * 2 / MostMarkers) + 1 : 1;
        foreach (var (i, mark) in curve.Marks.Where(mark => !mark.IsUpperBound).Index())
        {
            if (mark is { Low: { } low, High: { } high })
                canvas.Interval(curve, At(mark).X, y.Transform(high), y.Transform(scale.Shows(low) ? low : y.Minimum));
            if (i % stride == 0 || mark.Low is not null)
                canvas.Marker(curve, At(mark));
        }
    }
}
