using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Camera;

/// <summary>
/// Up to a megapixel of a photo, in windows spread over all of it. What is measured here is the same for every selection.
/// </summary>
internal sealed class PhotoSample
{
    private const int Side = 128,
        MostWindows = 64;

    public PhotoSample(IImageSource photo, Job job, int windows = MostWindows, Workspace? workspace = null)
    {
        Region frame = Region.Of(photo);
        double shrink = Math.Max(1, Math.Sqrt((double)frame.Area / (windows * Side * Side)));
        int Cells(int length) => Math.Clamp((int)Math.Round(length / shrink / Side), 1, windows);

        // A small photo is read whole.
        Windows = job.Map(frame.Split(Cells(photo.Width), Cells(photo.Height)), cell =>
        {
            Region window = shrink > 1 ? cell.Centre(Side, Side).Intersect(cell) : cell;
            return new Canvas(photo, window, window, hole: null, workspace);
        });

        float brightest = job.Map(Windows, Brightest).Max();
        Gain = brightest is > 0 and < 0.5f ? MathF.ScaleB(1, Math.Min(16, -1 - MathF.ILogB(brightest))) : 1;
        foreach (Canvas window in Windows)
            window.Amplify(Gain);
    }

    /// <summary>The power of two that brings a very dark picture, or few bits in a deep file, to full range.</summary>
    public float Gain { get; }

    /// <summary>In R, G and B, times <see cref="Gain"/>.</summary>
    public Canvas[] Windows { get; }

    /// <summary>The highest value that a whole 2x2 block reaches, so that stuck pixels do not count.</summary>
    [MethodImpl(Compile.Hot)]
    private static float Brightest(Canvas window)
    {
        float brightest = 0;
        foreach (Matrix channel in window.Colours)
        {
            for (int y = 1; y < channel.Rows; y++)
            {
                ReadOnlySpan<float> above = channel.Row(y - 1),
                    row = channel.Row(y);
                for (int x = 1; x < row.Length; x++)
                    if (row[x] > brightest && window.Known[y, x] != 0)
                        brightest = Math.Max(brightest, Math.Min(Math.Min(row[x], row[x - 1]), Math.Min(above[x], above[x - 1])));
            }
        }
        return brightest;
    }
}
