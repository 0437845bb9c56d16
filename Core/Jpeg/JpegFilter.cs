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

/// <summary>The stages of the repair: align to the grid, correct, and keep the result to what the JPEG stored.</summary>
internal sealed class JpegFilter(Quantisation stored) : IFilter
{
    /// <summary>The side of the largest block, in pixels.</summary>
    private const int Unit = 2 * Blocks.Side;

    public float Gain => 1;

    public (int X, int Y) Margin => (2 * Unit, 2 * Unit);

    public (int X, int Y) Rim => (0, 0);

    public IReadOnlyList<string> Notices => [$"It was saved as a JPEG of about quality {stored.Luma.Quality}."];

    /// <summary>Measures the whole photo, unless the area has a grid of its own, as a pasted picture does.</summary>
    public static IPlan Plan(IImageSource photo, Region area, FilterOptions options, Job job)
    {
        Quantisation? whole = QuantisationSearch.Run(photo, Region.Of(photo), job),
            own = area == Region.Of(photo) ? null : QuantisationSearch.Run(photo, area, job);
        return (own is null || whole?.SharesGridWith(own) == true ? whole : own) is { } found
            ? new FilterPlan(photo, area, new JpegFilter(found), options, job)
            : new UnchangedPlan(
                "No JPEG blocks were found, so the picture is unchanged. It never was a JPEG, has nearly the highest quality, or "
                    + "was resized or edited since. Repair the original file first, or try reducing the noise."
            );
    }

    public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        Region OnGrid(Region region) => region.Moved(-stored.Origin.X, -stored.Origin.Y);
        Region seen = OnGrid(canvas.Seen),
            place = seen.Aligned(Unit),
            wanted = OnGrid(canvas.Wanted).Aligned(Unit);
        Matrix[] decoded =
            YCbCr.FromRgb(canvas.Cut(canvas.Colours, canvas.Seen).Map(channel => Resampling.Extend(channel, seen, place))),
            corrections = RepairNetwork.Corrections(decoded, place, wanted, stored, job);
        for (int plane = 0; plane < decoded.Length; plane++)
        {
            (StepTable steps, Subsampling subsampling) =
                plane == 0 ? (stored.Luma, Subsampling.None) : (stored.Chroma, stored.Subsampling);
            KeepConsistent(Resampling.Extend(decoded[plane], place, wanted), steps, subsampling, corrections[plane]);
        }
        foreach ((Matrix channel, Matrix correction) in canvas.Colours.Zip(YCbCr.ToRgb(corrections)))
            Vectors.AddScaled(1, Resampling.Extend(correction, wanted, OnGrid(canvas.Place)).All, channel.All);
        return canvas.Colours;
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
