using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>
/// Deblurs the picture under a print's surface, and lays the surface back as it was. Left on, it would pass for sharpness, or be
/// raised to grit.
/// </summary>
internal sealed class UnderSurfaceFilter(DeblurFilter deblur, PrintSurface surface) : IFilter
{
    public (int X, int Y) Margin => (deblur.Margin.X + PrintSurface.Side / 2, deblur.Margin.Y + PrintSurface.Side / 2);

    /// <summary>Whole blocks cover every pixel that is seen equally often.</summary>
    public (int X, int Y) Rim => (Math.Max(deblur.Rim.X, PrintSurface.Side), Math.Max(deblur.Rim.Y, PrintSurface.Side));

    public float Gain => deblur.Gain;

    public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        Planes lifted = surface.Of(canvas, job);
        Add(-1, lifted, canvas.Colours);
        Planes restored = deblur.Restore(canvas, dictionary, refine, job).ToRgb();
        Add(1, lifted, restored);
        return restored;
    }

    private static void Add(float factor, Planes addend, Planes sum)
    {
        foreach ((Matrix from, Matrix to) in addend.Zip(sum))
            Vectors.AddScaled(factor, from.All, to.All);
    }
}
