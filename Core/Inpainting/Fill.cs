using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting;

/// <summary>A solved place of the photo.</summary>
/// <param name="Place">Where it lies.</param>
/// <param name="Colours">Its colours, times the gain.</param>
/// <param name="Known">1 where a pixel was known. If none was, the holes stay transparent.</param>
/// <param name="Gain">From <see cref="GainFor"/>.</param>
internal sealed record Fill(Region Place, Planes Colours, Matrix Known, float Gain)
{
    /// <summary>
    /// The power of two that brings a dark place, such as 12-bit data in a 16-bit file, to the range that all thresholds are for.
    /// </summary>
    /// <param name="brightest">The greatest known value of any channel, before the change to opponent colours.</param>
    public static float GainFor(float brightest) =>
        MathF.ScaleB(1, Math.Clamp(-1 - MathF.ILogB(Math.Max(1e-9f, brightest)), 0, 8));

    /// <summary>Gives the marked pixels of a part of the photo these colours, which it uses up.</summary>
    [MethodImpl(Compile.Hot)]
    public Raster Paint(Raster pixels, Region part, Mask marks, Job job)
    {
        Colours.ToRgb();
        float opacity = Known.Greatest() > 0 ? 1 : 0;
        for (int y = part.Y, at = 0; y < part.Bottom; y++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            for (int x = part.X; x < part.Right; x++, at++)
            {
                if (!marks[x, y])
                    continue;
                for (int channel = 0; channel < pixels.Channels; channel++)
                    pixels.Plane(channel)[at] = Math.Clamp(Colours[channel][y - Place.Y, x - Place.X] / Gain, 0, 1);
                if (pixels.HasAlpha)
                    pixels.Alpha[at] = opacity;
            }
        }
        return pixels;
    }
}
