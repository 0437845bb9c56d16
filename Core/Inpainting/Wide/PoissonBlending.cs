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

    private readonly TextureLevel level;
    private readonly Region area;
    private readonly Matrix hole,
        rim,
        gradients;
    private readonly Matrix[] colours,
        across,
        down;

    private PoissonBlending(TextureLevel level)
    {
        (this.level, area, hole) = (level, level.Area, level.Known().Map(value => 1 - value));
        Matrix[] Planes() => [.. Enumerable.Range(0, level.Colours).Select(_ => hole.Blank())];
        (rim, gradients, colours, across, down) = (hole.Blank(), hole.Blank(), Planes(), Planes(), Planes());
    }

    /// <summary>The colours of the level's area, with what the votes give the hole.</summary>
    /// <param name="level">The finest scale.</param>
    /// <param name="votes">Its votes.</param>
    /// <param name="halvings">Each one doubles how far a seam is spread.</param>
    /// <param name="job">Where to run.</param>
    public static Matrix[] Compose(TextureLevel level, PatchVotes votes, int halvings, Job job)
    {
        var seams = new PoissonBlending(level);
        job.For(level.Area.Height, y => seams.Copy(votes, y));
        job.For(level.Area.Height, seams.KeepEdges);
        Matrix[] offsets = Array.ConvertAll(seams.colours, plane => plane.Blank());
        job.For(level.Area.Height, y => seams.MeasureRim(offsets, y));
        SmoothFill.Apply(offsets, seams.rim, job);
        job.For(offsets.Length, channel => seams.Integrate(channel, offsets[channel], halvings, job));
        job.For(level.Area.Height, seams.RestoreKnown);
        return seams.colours;
    }

    /// <summary>How much of a step is an edge, from its mean square over the channels.</summary>
    [MethodImpl(Compile.Inline)]
    private static float EdgeShare(float square, float edge) => square * square / (square * square + edge * edge * edge * edge);

    /// <summary>Copies one row's colours, and their differences to the next pixel, in the hole and on its rim.</summary>
    [MethodImpl(Compile.Hot)]
    private void Copy(PatchVotes votes, int y)
    {
        Span<PatchVotes.Vote> room = stackalloc PatchVotes.Vote[PatchVotes.Most];
        for (int x = 0; x < area.Width; x++)
        {
            if (hole[y, x] == 0)
            {
                Region around = new Region(x - 1, y - 1, 3, 3).Intersect(area.Within(area));
                for (int row = around.Y; row < around.Bottom; row++)
                    for (int column = around.X; column < around.Right; column++)
                        rim[y, x] = Math.Max(rim[y, x], hole[row, column]);
                if (rim[y, x] == 0)
                    continue;
            }
            foreach ((int index, int column, int row, float share) in votes.Over(area.X + x, area.Y + y, room))
            {
                TextureLevel view = votes.Views[index];
                ReadOnlySpan<float> source = view.Pixel(column, row),
                    right = view.MayCopy(column + 1, row) ? view.Pixel(column + 1, row) : source,
                    below = view.MayCopy(column, row + 1) ? view.Pixel(column, row + 1) : source;
                gradients[y, x] += share * (source[^1] + source[^2]) / (2 * TextureLevel.RoughnessWeight);
                for (int channel = 0; channel < colours.Length; channel++)
                {
                    colours[channel][y, x] += share * source[channel];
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
        for (int x = 0; x < area.Width; x++)
        {
            if (x + 1 < area.Width)
                KeepEdge(across, x, y, x + 1, y);
            if (y + 1 < area.Height)
                KeepEdge(down, x, y, x, y + 1);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void KeepEdge(Matrix[] differences, int x, int y, int nextX, int nextY)
    {
        float Step(int channel) => colours[channel][nextY, nextX] - colours[channel][y, x] - differences[channel][y, x];
        if (hole[y, x] + hole[nextY, nextX] == 0)
            return;
        float square = 0;
        for (int channel = 0; channel < colours.Length; channel++)
            square += Step(channel) * Step(channel) / colours.Length;
        for (int channel = 0; channel < colours.Length; channel++)
            differences[channel][y, x] += EdgeShare(square, EdgeStep) * Step(channel);
    }

    /// <summary>How far the real pixels on the rim are from their copies, as far as that is a seam.</summary>
    [MethodImpl(Compile.Hot)]
    private void MeasureRim(Matrix[] offsets, int y)
    {
        for (int x = 0; x < area.Width; x++)
        {
            if (rim[y, x] == 0)
                continue;
            float square = 0;
            for (int channel = 0; channel < colours.Length; channel++)
            {
                float offset = offsets[channel][y, x] = level.Pixel(area.X + x, area.Y + y)[channel] - colours[channel][y, x];
                square += offset * offset / colours.Length;
            }
            foreach (Matrix offset in offsets)
                offset[y, x] *= 1 - EdgeShare(square, RimEdgeStep + 2 * gradients[y, x]);
        }
    }

    /// <summary>Starts from the rim's offsets, stretched across the hole, and moves towards the copied differences.</summary>
    private void Integrate(int channel, Matrix offsets, int halvings, Job job)
    {
        (Matrix image, Matrix residual) = (colours[channel], offsets);
        Vectors.AddScaled(1, offsets.All, image.All);
        residual.All.Clear();
        Laplacian.Add(1, image, residual);
        Mismatch(across[channel], down[channel], residual);
        Vectors.AddScaled(1, SeamSpreading.Correction(residual, hole, halvings, job).All, image.All);
    }

    [MethodImpl(Compile.Hot)]
    private void RestoreKnown(int y)
    {
        for (int x = 0; x < area.Width; x++)
            for (int channel = 0; hole[y, x] == 0 && channel < colours.Length; channel++)
                colours[channel][y, x] = level.Pixel(area.X + x, area.Y + y)[channel];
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
