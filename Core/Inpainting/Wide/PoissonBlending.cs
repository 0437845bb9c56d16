using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// Copied patches differ a little in tone from the hole's surroundings and from each other. This keeps their gradients and lets
/// their tone give way (Perez, Gangnet and Blake 2003). A large step is no seam but an edge of the scene, and stays: spread out,
/// it would be a smudge.
/// </summary>
internal sealed class PoissonBlending
{
    /// <summary>A step of this size per channel is as much an edge as a seam.</summary>
    private const float EdgeStep = 0.2f;

    /// <summary>The same at the rim of a smooth copy. Texture hides a smudge, and adds twice its gradient to this.</summary>
    private const float RimEdgeStep = 0.06f;

    /// <summary>The known pixels beside the hole, with their real colours.</summary>
    private readonly ConcurrentBag<(int X, int Y, float[] Real)> rim = [];

    private readonly Matrix hole;
    private readonly Matrix[] across,
        down;

    /// <summary>Copies what the votes give the hole of the finest level. It keeps neither of them.</summary>
    public PoissonBlending(TextureLevel level, PatchVotes votes, Job job)
    {
        (Area, hole, Colours) = (level.Area, level.Known().Map(value => 1 - value), level.Planes(level.Area, level.Colours));
        Matrix[] Planes() => Array.ConvertAll(Colours, plane => plane.Blank());
        (Gradients, across, down) = (hole.Blank(), Planes(), Planes());
        job.For(Area.Height, y => Copy(level, votes, y));
        job.For(Area.Height, KeepEdges);
    }

    /// <summary>Where the matrices lie in the level.</summary>
    public Region Area { get; }

    public Matrix[] Colours { get; }

    /// <summary>The local size of the copied gradients.</summary>
    public Matrix Gradients { get; }

    /// <summary>Starts from the rim's offsets, stretched across the hole, and moves towards the copied differences.</summary>
    /// <param name="halvings">Each one doubles how far a seam is spread.</param>
    /// <param name="job">Where to run.</param>
    public void Blend(int halvings, Job job)
    {
        Matrix[] offsets = RimOffsets(job);
        job.For(Colours.Length, channel =>
        {
            Matrix residual = hole.Blank();
            Laplacian.Add(1, Colours[channel], residual);
            Laplacian.Add(1, offsets[channel], residual);
            Mismatch(across[channel], down[channel], residual);
            Vectors.AddScaled(1, SeamSpreading.Correction(residual, hole, halvings, job).All, offsets[channel].All);
            foreach ((int x, int y, float[] real) in rim)
                Colours[channel][y, x] = real[channel];
        });
        Add(offsets);
    }

    /// <summary>Changes each colour in the hole. The changes are used up.</summary>
    public void Add(IEnumerable<Matrix> changes)
    {
        foreach ((int channel, Matrix change) in changes.Index())
        {
            Vectors.Multiply(change.All, hole.All, change.All);
            Vectors.AddScaled(1, change.All, Colours[channel].All);
        }
    }

    /// <summary>How much of a step is an edge, from its mean square over the channels.</summary>
    [MethodImpl(Compile.Inline)]
    private static float EdgeShare(float square, float edge) => square * square / (square * square + edge * edge * edge * edge);

    /// <summary>Copies one row's colours, and their differences to the next pixel, in the hole and on its rim.</summary>
    [MethodImpl(Compile.Hot)]
    private void Copy(TextureLevel level, PatchVotes votes, int y)
    {
        Span<PatchVotes.Vote> room = stackalloc PatchVotes.Vote[PatchVotes.Most];
        for (int x = 0; x < Area.Width; x++)
        {
            if (hole[y, x] == 0)
            {
                (Region around, bool isRim) = (new Region(x - 1, y - 1, 3, 3).Intersect(Area.Within(Area)), false);
                for (int row = around.Y; row < around.Bottom; row++)
                    for (int column = around.X; column < around.Right; column++)
                        isRim |= hole[row, column] != 0;
                if (!isRim)
                    continue;
                rim.Add((x, y, level.Pixel(Area.X + x, Area.Y + y)[..Colours.Length].ToArray()));
            }
            foreach (Matrix plane in Colours)
                plane[y, x] = 0;
            foreach ((int index, int column, int row, float share) in votes.Over(Area.X + x, Area.Y + y, room))
            {
                TextureLevel view = votes.Views[index];
                ReadOnlySpan<float> source = view.Pixel(column, row),
                    right = view.MayCopy(column + 1, row) ? view.Pixel(column + 1, row) : source,
                    below = view.MayCopy(column, row + 1) ? view.Pixel(column, row + 1) : source;
                Gradients[y, x] += share * (source[^1] + source[^2]) / (2 * TextureLevel.RoughnessWeight);
                for (int channel = 0; channel < Colours.Length; channel++)
                {
                    Colours[channel][y, x] += share * source[channel];
                    across[channel][y, x] += share * (right[channel] - source[channel]);
                    down[channel][y, x] += share * (below[channel] - source[channel]);
                }
            }
        }
    }

    /// <summary>Where two very different copies meet, takes the step between them into the differences.</summary>
    [MethodImpl(Compile.Hot)]
    private void KeepEdges(int y)
    {
        for (int x = 0; x < Area.Width; x++)
        {
            if (x + 1 < Area.Width)
                KeepEdge(across, x, y, x + 1, y);
            if (y + 1 < Area.Height)
                KeepEdge(down, x, y, x, y + 1);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void KeepEdge(Matrix[] differences, int x, int y, int nextX, int nextY)
    {
        float Step(int channel) => Colours[channel][nextY, nextX] - Colours[channel][y, x] - differences[channel][y, x];
        if (hole[y, x] + hole[nextY, nextX] == 0)
            return;
        float square = 0;
        for (int channel = 0; channel < Colours.Length; channel++)
            square += Step(channel) * Step(channel) / Colours.Length;
        for (int channel = 0; channel < Colours.Length; channel++)
            differences[channel][y, x] += EdgeShare(square, EdgeStep) * Step(channel);
    }

    /// <summary>How far the real pixels on the rim are from their copies, as far as that is a seam, spread out.</summary>
    [MethodImpl(Compile.Hot)]
    private Matrix[] RimOffsets(Job job)
    {
        (Matrix[] offsets, Matrix isRim) = (Array.ConvertAll(Colours, plane => plane.Blank()), hole.Blank());
        foreach ((int x, int y, float[] real) in rim)
        {
            (float square, isRim[y, x]) = (0, 1);
            for (int channel = 0; channel < Colours.Length; channel++)
            {
                float offset = offsets[channel][y, x] = real[channel] - Colours[channel][y, x];
                square += offset * offset / Colours.Length;
            }
            foreach (Matrix offset in offsets)
                offset[y, x] *= 1 - EdgeShare(square, RimEdgeStep + 2 * Gradients[y, x]);
        }
        SmoothFill.Apply(offsets, isRim, job);
        return offsets;
    }

    /// <summary>Turns the image's Laplacian into the Laplacian of the copied differences less that.</summary>
    [MethodImpl(Compile.Hot)]
    private void Mismatch(Matrix across, Matrix down, Matrix residual)
    {
        for (int y = 0; y < hole.Rows; y++)
        {
            for (int x = 0; x < hole.Columns; x++)
            {
                float wanted =
                    (x > 0 ? across[y, x - 1] : 0)
                    - (x + 1 < hole.Columns ? across[y, x] : 0)
                    + (y > 0 ? down[y - 1, x] : 0)
                    - (y + 1 < hole.Rows ? down[y, x] : 0);
                residual[y, x] = hole[y, x] * (wanted - residual[y, x]);
            }
        }
    }
}
