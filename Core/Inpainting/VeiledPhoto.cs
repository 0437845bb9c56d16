using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting;

/// <summary>A window of a photo, whose hidden pixels are replaced by a smooth continuation of the others.</summary>
internal sealed class VeiledPhoto : IImageSource
{
    /// <summary>The side of the squares in which the continuation has one colour.</summary>
    private const int Cell = 4;

    private const int LongestBlock = 256;

    private readonly IImageSource photo;
    private readonly Region window;
    private readonly Matrix hidden;
    private readonly Matrix[] veil;

    /// <param name="photo">The picture.</param>
    /// <param name="window">The only part that may be read.</param>
    /// <param name="hidden">1 at the pixels of the window that must have no effect.</param>
    /// <param name="holes">Pixels that stay as they are, and have no effect either.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(Compile.Hot)]
    public VeiledPhoto(IImageSource photo, Region window, Matrix hidden, Mask holes, CancellationToken cancellation)
    {
        (this.photo, this.window, this.hidden) = (photo, window, hidden);
        var known = new Matrix(window.Height / Cell + 1, window.Width / Cell + 1);
        veil = [.. Enumerable.Range(0, photo.Read(window with { Width = 1, Height = 1 }).Channels).Select(_ => known.Blank())];
        foreach (Region block in window.Split(LongestBlock))
        {
            cancellation.ThrowIfCancellationRequested();
            var canvas = new Canvas(photo, block, block, holes);
            Region inner = block.Within(window);
            for (int y = inner.Y; y < inner.Bottom; y++)
            {
                for (int x = inner.X; x < inner.Right; x++)
                {
                    if (hidden[y, x] != 0 || canvas.Known[y - inner.Y, x - inner.X] == 0)
                        continue;
                    float count = ++known[y / Cell, x / Cell];
                    for (int channel = 0; channel < veil.Length; channel++)
                    {
                        ref float mean = ref veil[channel][y / Cell, x / Cell];
                        mean += (canvas.Colours[channel][y - inner.Y, x - inner.X] - mean) / count;
                    }
                }
            }
        }
        SmoothFill.Apply(veil, known, new Job(1, null, cancellation));
    }

    public int Width => photo.Width;

    public int Height => photo.Height;

    [MethodImpl(Compile.Hot)]
    public Raster Read(Region region)
    {
        Raster pixels = photo.Read(region);
        Region inner = region.Within(window);
        for (int y = inner.Y, at = 0; y < inner.Bottom; y++)
        {
            for (int x = inner.X; x < inner.Right; x++, at++)
            {
                if (hidden[y, x] == 0)
                    continue;
                for (int channel = 0; channel < veil.Length; channel++)
                    pixels.Plane(channel)[at] = veil[channel][y / Cell, x / Cell];
                if (pixels.HasAlpha)
                    pixels.Alpha[at] = 1;
            }
        }
        return pixels;
    }
}
