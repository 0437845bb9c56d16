using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>
/// Tells stars from bright dust, which one by one look alike. Dust has fibres among it, and shows best in the shadows. Stars are
/// all points, and lie on a dark sky, or on a lighter one but not on the silhouettes before it.
/// </summary>
internal static class NightSky
{
    private const int Fewest = 6,
        Cells = 10_000;
    private const float Dark = 0.2f,
        MostFibres = 0.05f,
        LeastSilhouettes = 0.1f;

    /// <summary>Whether the likely bright marks in an area are stars.</summary>
    public static bool Explains(Candidate[] marks, ScanView view, Region area, Job job)
    {
        if (marks.Length < Fewest || marks.Count(mark => mark.IsLong) > MostFibres * marks.Length)
            return false;
        int cell = Math.Clamp((int)Math.Sqrt(area.Area / Cells), 1, Math.Min(area.Width, area.Height));
        var cells = Region.Between(area.X / cell, area.Y / cell, area.Right / cell, area.Bottom / cell);
        Matrix[] rgb = (view with { Scale = cell }).Read(cells, new Workspace(), job.Cancellation);
        float Light(int column, int row) =>
            rgb.Average(plane => plane[Math.Clamp(row, 0, cells.Height - 1), Math.Clamp(column, 0, cells.Width - 1)]);

        float[] backgrounds = Array.ConvertAll(marks, LightAround);
        float silhouette = backgrounds.Percentile(10) / 2;
        int count = (int)cells.Area,
            silhouettes = Enumerable.Range(0, count).Count(at => Light(at % cells.Width, at / cells.Width) < silhouette);
        return backgrounds.Percentile(90) < Dark || silhouettes > LeastSilhouettes * count;

        float LightAround(Candidate mark)
        {
            (int x, int y) = mark.Places(1).Single();
            (int column, int row, int gap) = (x / cell - cells.X, y / cell - cells.Y, 1 + 2 * mark.Width / cell);
            return Enumerable.Range(0, 9).Select(at => Light(column + gap * (at % 3 - 1), row + gap * (at / 3 - 1))).Median();
        }
    }
}
