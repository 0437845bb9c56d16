using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Jpeg;

/// <summary>
/// The learned stage. It sees the picture's detail, what shrinkage would take, the steps and the grids, and corrects the
/// shrinkage.
/// Training/jpeg.py makes the same planes, and the weights.
/// </summary>
internal static class RepairNetwork
{
    /// <summary>Detail is what differs from the mean this far around.</summary>
    private const int DetailRadius = 4;

    /// <summary>The error grows as this power of the steps, and is the unit of the inputs and outputs.</summary>
    private const float ErrorGrowth = 0.6f;

    private const int ShrinkagePlane = 3;

    // These bring each plane to about the same range.
    private const float LumaGain = 0.4f,
        Knee = 4,
        UsualLevel = 2.5f,
        UsualRise = 0.5f;

    /// <summary>What to add to the wanted pixels of each plane.</summary>
    /// <param name="decoded">In YCbCr.</param>
    /// <param name="place">Where they lie, counted from the grid's origin. They hold whole blocks.</param>
    /// <param name="wanted">A part of that.</param>
    /// <param name="stored">How they were compressed.</param>
    /// <param name="job">Where to run.</param>
    public static Matrix[] Corrections(Matrix[] decoded, Region place, Region wanted, Quantisation stored, Job job)
    {
        Matrix[] inputs = Inputs(decoded, place, stored, job),
            corrections = Network.Bundled("jpeg").Run(inputs, place, wanted, job)[..decoded.Length];
        Vectors.AddScaled(-0.5f, Resampling.Extend(inputs[ShrinkagePlane], place, wanted).All, corrections[0].All);
        Array.ForEach(corrections, correction => Vectors.Scale(Unit(stored), correction.All));
        return corrections;
    }

    public static Matrix[] Inputs(Matrix[] decoded, Region place, Quantisation stored, Job job)
    {
        float unit = Unit(stored);
        Matrix luma = decoded[0],
            excess = ShiftedShrinkage.Excess(luma, stored.Luma, job),
            brightness = luma.Filled(-0.5f);
        Vectors.Scale(2 / unit, excess.All);
        Vectors.AddScaled(1, luma.All, brightness.All);
        return
        [
            Detail(luma, LumaGain / unit),
            .. decoded.Length == 1
                ? [luma.Blank(), luma.Blank()]
                : Array.ConvertAll(decoded[1..], chroma => Detail(chroma, 1 / unit)),
            excess,
            brightness,
            luma.Filled((stored.Luma.Level - UsualLevel) / 2),
            luma.Filled((stored.Chroma.Level - UsualLevel) / 2),
            luma.Filled((stored.Luma.Rise - UsualRise) / 2),
            BlockPattern(luma, place, Subsampling.None),
            BlockPattern(luma, place, stored.Subsampling),
        ];
    }

    private static float Unit(Quantisation stored) => MathF.Exp(ErrorGrowth * stored.Luma.Level) / byte.MaxValue;

    private static Matrix Detail(Matrix plane, float gain)
    {
        Matrix detail = Resampling.Detail(plane, DetailRadius, gain);
        Vectors.Compress(Knee, detail.All);
        return detail;
    }

    /// <summary>Tells each pixel its place in a block: highest on the block's border.</summary>
    private static Matrix BlockPattern(Matrix like, Region place, Subsampling subsampling)
    {
        static float Wave(int at, int factor) => float.CosPi(2 * (at + 0.5f) / (factor * Blocks.Side)) / 2;
        Matrix pattern = like.Blank(),
            across = like.Blank(1, like.Columns);
        for (int x = 0; x < like.Columns; x++)
            across[0, x] = Wave(place.X + x, subsampling.Across);
        for (int y = 0; y < like.Rows; y++)
        {
            pattern.Row(y).Fill(Wave(place.Y + y, subsampling.Down));
            Vectors.AddScaled(1, across.All, pattern.Band(y, 1));
        }
        return pattern;
    }
}
