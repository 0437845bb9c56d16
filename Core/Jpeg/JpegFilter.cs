using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Tiling;

namespace PatchRestore.Jpeg;

/// <summary>The stages of the repair: align to the grid, correct, keep to what the JPEG stored, and spare the rest.</summary>
/// <param name="compressions">Those of the picture's parts. Where two hold, the later one counts.</param>
internal sealed class JpegFilter(Quantisation[] compressions) : IFilter
{
    /// <summary>The side of the largest block, in pixels.</summary>
    private const int Unit = 2 * Blocks.Side;

    public float Gain => 1;

    public (int X, int Y) Margin => (2 * Unit, 2 * Unit);

    public (int X, int Y) Rim => (0, 0);

    public IReadOnlyList<string> Notices => [$"It was saved as a JPEG of about quality {string.Join(" and ", Qualities)}."];

    private IEnumerable<int> Qualities => compressions.Select(stored => stored.Luma.Quality).Distinct();

    public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        Planes result = canvas.Colours.Clone();
        foreach (Quantisation stored in compressions)
        {
            (Matrix[] corrections, Matrix gate) = Corrections(canvas, stored, job.Part(1.0 / compressions.Length));
            foreach ((Matrix channel, Matrix decoded, Matrix change) in result.Zip(canvas.Colours, corrections))
            {
                Vectors.AddScaled(1, decoded.All, change.All);
                Vectors.AddScaled(-1, channel.All, change.All);
                Vectors.Multiply(gate.All, change.All, change.All);
                Vectors.AddScaled(1, change.All, channel.All);
            }
        }
        return result;
    }

    /// <summary>For the canvas's R, G and B, and the share of them to add.</summary>
    private static (Matrix[] Corrections, Matrix Gate) Corrections(Canvas canvas, Quantisation stored, Job job)
    {
        Region OnGrid(Region region) => region.Moved(-stored.Origin.X, -stored.Origin.Y);
        Region seen = OnGrid(canvas.Seen),
            place = seen.Aligned(Unit),
            wanted = OnGrid(canvas.Wanted).Aligned(Unit);
        Matrix[] decoded =
            YCbCr.FromRgb(canvas.Cut(canvas.Colours, canvas.Seen).Map(channel => Resampling.Extend(channel, seen, place)));
        Matrix gate = Resampling.Extend(Conformity.Of(decoded[0], stored.Luma), place, wanted);
        Matrix[] corrections = RepairNetwork.Corrections(decoded, place, wanted, stored, job);
        for (int plane = 0; plane < decoded.Length; plane++)
        {
            (StepTable steps, Subsampling subsampling) =
                plane == 0 ? (stored.Luma, Subsampling.None) : (stored.Chroma, stored.Subsampling);
            KeepConsistent(Resampling.Extend(decoded[plane], place, wanted), steps, subsampling, corrections[plane]);
        }
        Matrix OnCanvas(Matrix plane) => Resampling.Extend(plane, wanted, OnGrid(canvas.Place));
        return (Array.ConvertAll(YCbCr.ToRgb(corrections), OnCanvas), OnCanvas(gate));
    }

    /// <summary>Limits a correction, so that no cosine ends more than half a step from the one that was stored.</summary>
    [MethodImpl(Compile.Hot)]
    private static void KeepConsistent(Matrix decoded, StepTable table, Subsampling subsampling, Matrix correction)
    {
        Matrix moved = subsampling.Stored(decoded);
        Vectors.AddScaled(1, correction.All, decoded.All);
        Vectors.Combine(1, subsampling.Means(decoded).All, -1, moved.All, moved.All);
        int[] corners = Blocks.Corners(moved, 0, 0);
        Matrix cosines = Blocks.Cosines(moved, corners),
            surplus = moved.Blank();
        Span<Vector<float>> steps = Vectors.Of(table.Steps.AsSpan());
        for (int block = 0; block < cosines.Rows; block++)
        {
            Span<Vector<float>> row = Vectors.Of(cosines.Row(block));
            for (int i = 0; i < row.Length; i++)
                row[i] -= Vector.ClampNative(row[i], steps[i] * (-0.5f / byte.MaxValue), steps[i] * (0.5f / byte.MaxValue));
        }
        Blocks.Add(cosines, -1, corners, surplus);
        subsampling.AddRepeated(surplus, correction);
    }
}
