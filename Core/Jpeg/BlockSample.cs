using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Jpeg;

/// <summary>A window of a photo as an encoder saw it: in YCbCr, in grey levels, and with the middle grey at 0.</summary>
internal sealed class BlockSample
{
    /// <summary>In grey levels. A block whose cosines add up to less is flat, and fits any grid.</summary>
    private const float LeastContrast = 1;

    /// <summary>What rounding its colours can add to a flat block.</summary>
    private const float RoundingEnergy = 16;

    private readonly Region place;
    private readonly Matrix[] planes;
    private readonly Matrix unknown,
        clipped;

    [MethodImpl(Compile.Hot)]
    public BlockSample(IImageSource photo, Region place)
    {
        var canvas = new Canvas(photo, place, place);
        (this.place, unknown, clipped) = (place, canvas.Known.Map(known => 1 - known), canvas.Known.Blank());
        canvas.Amplify(byte.MaxValue);
        foreach (Matrix channel in canvas.Colours.Take(3))
            Vectors.AddScaled(1, channel.Map(value => value is < 0.5f or > 254.5f ? 1 : 0).All, clipped.All);
        planes = YCbCr.FromRgb(canvas.Colours);
        planes[0] = planes[0].Map(luma => luma - 128);
    }

    /// <summary>How much the chroma varies.</summary>
    public double Colourfulness =>
        planes[1..].Sum(plane => Vectors.Dot(plane.All, plane.All) / place.Area - Math.Pow(plane.Mean(), 2));

    /// <summary>
    /// For each of the 64 places of the grid, about how many cosines of the luma exceed each threshold. Quantising makes them
    /// few (Nikoukhah and others 2021).
    /// </summary>
    /// <param name="thresholds">In grey levels.</param>
    /// <param name="mostBlocks">How many blocks to look at.</param>
    /// <param name="workspace">For the cosines.</param>
    public float[][] CountCosines(float[] thresholds, int mostBlocks, Workspace workspace)
    {
        float[][] counts = Array.ConvertAll(thresholds, _ => new float[BlockCosines.Count]);
        Matrix luma = planes[0].CloneIn(workspace);

        // The same blocks at each place, but for the shift.
        int[] all = Blocks.Corners(luma, -1, -1);
        int[] corners = [.. all.Where((_, block) => block % (all.Length / mostBlocks | 1) == 0)];
        for (int shift = 0; shift < BlockCosines.Count && corners.Length > 0; shift++)
        {
            (int left, int up) = (shift % Blocks.Side, shift / Blocks.Side);
            Matrix cosines = Blocks.Cosines(luma, Array.ConvertAll(corners, corner => corner - up * luma.Stride - left));
            int grid = ((place.Y - 1 - up) & 7) * Blocks.Side + ((place.X - 1 - left) & 7);
            for (int i = 0; i < thresholds.Length; i++)
                counts[i][grid] = SoftCount(cosines, thresholds[i]);
        }
        return counts;
    }

    /// <summary>The cosines of the luma's blocks on a grid through a pixel.</summary>
    /// <param name="origin">That pixel, in the photo.</param>
    /// <param name="takesClipped">Whether to take blocks with black or white in them, whose cosines clipping has moved.</param>
    public Matrix Luma((int X, int Y) origin, bool takesClipped)
    {
        int[] corners = Blocks.Corners(planes[0], origin.X - place.X, origin.Y - place.Y);
        return Telling(planes[0], takesClipped ? corners : Without(clipped, corners), unknown, LeastContrast);
    }

    /// <summary>
    /// The cosines of all the luma's blocks on a grid, flat ones too, and the share of them that are nearly flat.
    /// </summary>
    public (Matrix Cosines, double FlatShare) AllLuma((int X, int Y) origin)
    {
        int[] corners = Blocks.Corners(planes[0], origin.X - place.X, origin.Y - place.Y);
        Matrix all = Blocks.Cosines(planes[0], corners);
        int flat = Enumerable.Range(0, all.Rows).Count(block => Energy(all.Row(block)) < RoundingEnergy);
        return (Telling(planes[0], corners, unknown, leastContrast: -1), (double)flat / Math.Max(1, all.Rows));
    }

    /// <summary>The cosines of the blocks of each chroma plane, if it was subsampled in a given way.</summary>
    public Matrix[] Chroma((int X, int Y) origin, Subsampling subsampling)
    {
        Matrix gaps = subsampling.Means(Paired(unknown, origin, subsampling));
        int[] corners =
            Without(subsampling.Means(Paired(clipped, origin, subsampling)), ChromaCorners(gaps, origin, subsampling));
        return corners is []
            ? []
            : Array.ConvertAll(
                planes[1..], plane => Telling(subsampling.Stored(Paired(plane, origin, subsampling)), corners, gaps, 0)
            );
    }

    /// <summary>
    /// About how many numbers beyond a threshold it takes to tell a pixel's chroma: the cosines of what would have been stored,
    /// and whatever decoding those would miss.
    /// </summary>
    public float ChromaCost((int X, int Y) origin, Subsampling subsampling, float threshold, Workspace workspace) =>
        planes[1..].Sum(plane =>
        {
            Matrix seen = Paired(plane.CloneIn(workspace), origin, subsampling),
                stored = subsampling.Stored(seen);
            int[] corners = ChromaCorners(stored, origin, subsampling);
            if (corners is [])
                return 0;
            Vectors.AddScaled(-1, subsampling.Decoded(stored).All, seen.All);
            float cosines = SoftCount(Blocks.Cosines(stored, corners), threshold) / (corners.Length * BlockCosines.Count);
            return cosines / (subsampling.Across * subsampling.Down) + SoftCount(seen, threshold) / (seen.Rows * seen.Columns);
        });

    /// <summary>Without the pixels at the rim that share their chroma with one outside.</summary>
    private Matrix Paired(Matrix plane, (int X, int Y) origin, Subsampling subsampling)
    {
        (int left, int top) = ((origin.X - place.X) & (subsampling.Across - 1), (origin.Y - place.Y) & (subsampling.Down - 1));
        return plane.Crop(top, left, (plane.Rows - top) & -subsampling.Down, (plane.Columns - left) & -subsampling.Across);
    }

    private int[] ChromaCorners(Matrix stored, (int X, int Y) origin, Subsampling subsampling) =>
        Blocks.Corners(stored, (origin.X - place.X) >> (subsampling.Across - 1), (origin.Y - place.Y) >> (subsampling.Down - 1));

    private static float Energy(Span<float> cosines) => (float)Vectors.Dot(cosines, cosines) - cosines[0] * cosines[0];

    private static int[] Without(Matrix marks, int[] corners) =>
        Array.FindAll(corners, corner => !marks.HasAny(corner / marks.Stride, corner % marks.Stride, Blocks.Side));

    /// <summary>Leaves out blocks that are transparent or flat, and repeats: many of one glyph would pass for a tooth.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Telling(Matrix plane, int[] corners, Matrix gaps, float leastContrast)
    {
        Matrix cosines = Blocks.Cosines(plane, Without(gaps, corners));
        HashSet<(int, int)> seen = [];
        int kept = 0;
        for (int block = 0; block < cosines.Rows; block++)
        {
            Span<float> row = cosines.Row(block);
            float energy = Energy(row);
            if (energy >= leastContrast && seen.Add(((int)(BlockCosines.Side * row[0]), (int)MathF.Round(energy))))
                row.CopyTo(cosines.Row(kept++));
        }
        return cosines.Crop(0, 0, kept, cosines.Columns);
    }

    [MethodImpl(Compile.Hot)]
    private static float SoftCount(Matrix cosines, float threshold)
    {
        Vector<float> half = new(MathF.Pow(threshold, 4)),
            sum = default;
        foreach (Vector<float> cosine in Vectors.Of(cosines.All))
        {
            Vector<float> power = cosine * cosine * cosine * cosine;
            sum += power / (power + half);
        }
        return Vector.Sum(sum);
    }
}
