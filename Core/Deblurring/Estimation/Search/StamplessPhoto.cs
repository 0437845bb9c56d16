using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// A photo with its date stamp, caption or logo made transparent. A few sharp signs of high contrast would outweigh all the
/// blurred edges in the search. They are looked for near the rim, so that a sharp subject keeps its say.
/// </summary>
internal sealed class StamplessPhoto : IImageSource
{
    private const int Cell = 16,
        LeastCells = 3, // In a row or column. Lamps stand alone.
        LeastSteps = 8; // In a cell, both across and down. A lamp's streak is steep one way only.
    private const float LeastStep = 0.2f, // Between neighbouring pixels.
        RimShare = 0.25f,
        MostCover = 0.06f; // A photo with more such cells is sharp itself.

    private readonly IImageSource photo;
    private readonly Region[] stamps;

    private StamplessPhoto(IImageSource photo, Region[] stamps) => (this.photo, this.stamps) = (photo, stamps);

    public int Width => photo.Width;

    public int Height => photo.Height;

    /// <summary>The photo itself, if an area of it has no stamp.</summary>
    public static IImageSource Of(IImageSource photo, Region area, Job job)
    {
        Region[] bands = area.Split(1, area.Height / Cell),
            signs = [.. job.Map(bands, band => SharpCells(photo.Read(band), band)).SelectMany(cells => cells)];
        if (signs.Sum(cell => cell.Area) > MostCover * area.Area)
            return photo;
        Region middle =
            Region.Of(photo).Centre((int)((1 - 2 * RimShare) * photo.Width), (int)((1 - 2 * RimShare) * photo.Height));
        Region[] stamps = Array.FindAll(signs, cell => cell.Intersect(middle).IsEmpty && IsInLine(cell));
        bool IsInLine(Region cell) =>
            signs.Count(other => Math.Abs(other.X - cell.X) < 4 * Cell && other.Y == cell.Y) >= LeastCells
            || signs.Count(other => Math.Abs(other.Y - cell.Y) < 4 * Cell && other.X == cell.X) >= LeastCells;
        return stamps.Length == 0 ? photo : new StamplessPhoto(photo, Array.ConvertAll(stamps, cell => cell.Grow(Cell / 2)));
    }

    public Raster Read(Region region)
    {
        Raster pixels = photo.Read(region),
            masked = new(region.Width, region.Height, pixels.Channels, hasAlpha: true);
        for (int channel = 0; channel < pixels.Channels; channel++)
            pixels.Plane(channel).CopyTo(masked.Plane(channel));
        masked.Alpha.Fill(1);
        pixels.Alpha.CopyTo(masked.Alpha);
        foreach (Region stamp in stamps)
        {
            Region hidden = stamp.Intersect(region).Within(region);
            for (int y = hidden.Y; y < hidden.Bottom && !hidden.IsEmpty; y++)
                masked.Alpha.Slice(y * region.Width + hidden.X, hidden.Width).Clear();
        }
        return masked;
    }

    [MethodImpl(Compile.Hot)]
    private static Region[] SharpCells(Raster pixels, Region band)
    {
        int width = pixels.Width;
        float[] grey = new float[width * pixels.Height];
        for (int channel = 0; channel < pixels.Channels; channel++)
        {
            ReadOnlySpan<float> plane = pixels.Plane(channel);
            for (int at = 0; at < grey.Length; at++)
                grey[at] += plane[at] / pixels.Channels;
        }
        return Array.FindAll(band.Split(width / Cell, 1), cell =>
        {
            (int across, int down) = (0, 0);
            for (int y = 1; y < cell.Height; y++)
            {
                for (int at = y * width + cell.X - band.X + 1, end = at + cell.Width - 1; at < end; at++)
                {
                    across += Math.Abs(grey[at] - grey[at - 1]) > LeastStep ? 1 : 0;
                    down += Math.Abs(grey[at] - grey[at - width]) > LeastStep ? 1 : 0;
                }
            }
            return Math.Min(across, down) >= LeastSteps;
        });
    }
}
