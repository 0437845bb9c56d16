using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Wide;

/// <summary>Reads the finest <see cref="TextureLevel"/> a block at a time, so that the photo is held only once.</summary>
internal static class TextureLevelReader
{
    private const int Block = 256,
        FewBlocks = 4; // For these a workspace is not worth its making.

    /// <summary>The level, the window that it shows, and the gain that its values have been given.</summary>
    /// <param name="photo">The picture.</param>
    /// <param name="hole">Its marks are unknown, as are transparent pixels.</param>
    /// <param name="source">What may be copied.</param>
    /// <param name="job">Where to run.</param>
    public static (TextureLevel, Region, float) Read(IImageSource photo, WideHole hole, SourceChoice source, Job job)
    {
        Collage? collage = source.IsRestricted ? new(photo, hole, source, job) : null;
        (photo, Region window, Matrix? sources) = (collage ?? photo, collage?.Window ?? hole.Places[0], collage?.Sources);

        // The size of the gradients is averaged over about one pixel of the coarsest level.
        int radius = Math.Clamp((1 << hole.Halvings) / 2, 2, 8);
        int channels = photo.Read(window with { Width = 1, Height = 1 }).Channels + TextureLevel.RoughnessChannels;
        (float[] pixels, byte[] knownShares) = (new float[checked(window.Area * channels)], new byte[window.Area]);
        Region[] blocks = window.Split(Block);
        float[] brightest = new float[blocks.Length];
        job.For(blocks.Length, () => new Workspace(), [MethodImpl(Compile.Hot)] (index, workspace) =>
        {
            workspace.Reset();
            Region block = blocks[index],
                seen = block.Grow(radius + 1).Intersect(window);
            var canvas =
                new Canvas(photo, seen, seen, collage?.Marks ?? hole.Marks, blocks.Length > FewBlocks ? workspace : null);
            SmoothFill.Apply(canvas.Colours, canvas.Known, job.WithThreads(1));
            brightest[index] = canvas.Colours.Max(channel => channel.Greatest());
            canvas.Colours.ToOpponent();
            Matrix[] planes = [.. canvas.Colours, Roughness(canvas, 0, 1, radius), Roughness(canvas, 1, 0, radius)];
            for (int y = block.Y; y < block.Bottom; y++)
            {
                for (int x = block.X, at = (y - window.Y) * window.Width + x - window.X; x < block.Right; x++, at++)
                {
                    knownShares[at] = (byte)(TextureLevel.Whole * canvas.Known[y - seen.Y, x - seen.X]);
                    for (int channel = 0; channel < planes.Length; channel++)
                        pixels[at * planes.Length + channel] = planes[channel][y - seen.Y, x - seen.X];
                }
            }
        });
        float gain = Fill.GainFor(brightest.Max());
        job.ForRuns(gain == 1 ? 0 : pixels.Length, Block * Block, [MethodImpl(Compile.Hot)] (first, count) =>
        {
            foreach (ref float value in pixels.AsSpan(first, count))
                value *= gain;
        });
        byte[]? sourceShares = sources is null
            ? null
            : [.. knownShares.Select((known, at) => (byte)(known * sources[at / window.Width, at % window.Width]))];
        Region middle = hole.Part.Centre(0, 0).Within(window);
        (int, int) pivot = (middle.X >> hole.Halvings << hole.Halvings, middle.Y >> hole.Halvings << hole.Halvings);
        var level = new TextureLevel(window.Width, pixels, knownShares, job, sourceShares) { Pivot = pivot };
        return sources is null || (level.SourceCount > 0 && SourceChoice.HoldsSquare(sources))
            ? (level, window, gain)
            : throw SourceChoice.TooSmall("Take from another direction or point, or allow a greater distance.");
    }

    /// <summary>The mean size of the luma's steps between known pixels, along one axis.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Roughness(Canvas canvas, int down, int across, int radius)
    {
        (Matrix luma, Matrix known) = (canvas.Colours.Luma, canvas.Known);
        (Matrix steps, Matrix counted) = (luma.Blank(), luma.Blank());
        for (int y = down; y < luma.Rows; y++)
        {
            for (int x = across; x < luma.Columns; x++)
            {
                counted[y, x] = known[y, x] * known[y - down, x - across];
                steps[y, x] = TextureLevel.RoughnessWeight * counted[y, x] * Math.Abs(luma[y, x] - luma[y - down, x - across]);
            }
        }
        (Matrix means, Matrix shares) = (Resampling.BoxMean(steps, radius), Resampling.BoxMean(counted, radius));
        Vectors.Invert(1e-6f, shares.All);
        Vectors.Multiply(means.All, shares.All, means.All);
        return means;
    }
}
