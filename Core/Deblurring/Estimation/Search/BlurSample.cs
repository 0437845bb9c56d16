using PatchRestore.Camera;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>The area of a photo that a blur is estimated from, and views of it at any scale.</summary>
internal sealed class BlurSample
{
    private const int Bin = 4;

    private readonly IImageSource photo;
    private readonly ToneCurve toLight;
    private readonly float gain;

    // Serves the coarse views, each of which would otherwise read most of the photo again.
    private readonly GreyPicture overview;
    private readonly DetailMap detail;

    public BlurSample(IImageSource photo, Region area, ToneCurve curve, Job job)
    {
        (this.photo, Area, Curve, gain) = (photo, area, curve, new PhotoSample(photo, job).Gain);
        toLight = curve.WithoutToe();
        overview = GreyPicture.Read(photo, area, Bin, toLight, gain, job);
        detail = new DetailMap(overview, job);
    }

    public Region Area { get; }

    public ToneCurve Curve { get; }

    /// <summary>The richest square that has some side after shrinking by a scale, or as much of one as there is.</summary>
    public GreyPicture View(int side, float scale, Job job) => View(Richest((int)(side / scale), job), scale, job);

    public GreyPicture View(Region part, float scale, Job job)
    {
        // As coarse as still leaves the shrinking something to smooth.
        int bin = Math.Clamp((int)(0.8f / scale), 1, Bin);
        if (bin < Bin)
            return GreyPicture.Read(photo, part, bin, toLight, gain, job).Shrink(scale * bin, job);
        Region inner = part.Within(Area);
        return overview
            .Crop(new Region(inner.X / Bin, inner.Y / Bin, inner.Width / Bin, inner.Height / Bin), job)
            .Shrink(scale * Bin, job);
    }

    /// <summary>The square of some side that tells most, or as much of one as there is.</summary>
    public Region Richest(int side, Job job)
    {
        Region small = detail.Richest((side + Bin - 1) / Bin, job);
        return new Region(Area.X + Bin * small.X, Area.Y + Bin * small.Y, Bin * small.Width, Bin * small.Height);
    }
}
