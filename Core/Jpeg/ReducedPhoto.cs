using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Jpeg;

/// <summary>
/// An enlarged photo at its former size. The usual filters pass through the former pixels, so reading between the present ones
/// brings those back.
/// </summary>
internal sealed class ReducedPhoto(IImageSource photo, ReducedPhoto.Axis across, ReducedPhoto.Axis down) : IImageSource
{
    /// <summary>How far cubic interpolation reads.</summary>
    private const int Reach = 2;

    public int Width => across.Former(photo.Width);

    public int Height => down.Former(photo.Height);

    public double Factor => across.Factor;

    /// <summary>The former pixels that a region of the photo is made from.</summary>
    public Region Under(Region region) =>
        Region.Between(across.Former(region.X), down.Former(region.Y), across.Former(region.Right), down.Former(region.Bottom))
            .Grow(Reach + 1)
            .Intersect(Region.Of(this));

    public Raster Read(Region region)
    {
        Region source = Region
            .Between(across.Present(region.X), down.Present(region.Y), across.Present(region.Right), down.Present(region.Bottom))
            .Grow(Reach + 1)
            .Intersect(Region.Of(photo));
        double[] rows = [.. Enumerable.Range(region.Y, region.Height).Select(y => down.CentreOfFormer(y) - source.Y)],
            columns = [.. Enumerable.Range(region.X, region.Width).Select(x => across.CentreOfFormer(x) - source.X)];
        Raster present = photo.Read(source),
            former = present.Blank(region);
        Matrix Reduce(Span<float> plane) => Resampling.At(Matrix.From(plane, source.Height, source.Width), rows, columns);
        for (int channel = 0; channel < present.Channels; channel++)
            Reduce(present.Plane(channel)).Map(value => Math.Clamp(value, 0, 1)).CopyTo(former.Plane(channel));

        // A pixel that a transparent one has had a part in is unknown.
        if (present.HasAlpha)
        {
            foreach (ref float alpha in present.Alpha)
                alpha = alpha > 0 ? 0 : 1;
            Reduce(present.Alpha).Map(hidden => hidden == 0 ? 1 : 0).CopyTo(former.Alpha);
        }
        return former;
    }

    /// <summary>A plane that holds some former pixels, over a region of the photo.</summary>
    public Matrix Enlarge(Matrix plane, Region place, Region region) =>
        Resampling.At(
            plane,
            [.. Enumerable.Range(region.Y, region.Height).Select(y => down.CentreOfPresent(y) - place.Y)],
            [.. Enumerable.Range(region.X, region.Width).Select(x => across.CentreOfPresent(x) - place.X)]
        );

    /// <param name="Factor">The present pixels along a former one.</param>
    /// <param name="Start">Where the first former pixel begins, in present ones.</param>
    internal readonly record struct Axis(double Factor, double Start)
    {
        public int Former(int edge) => (int)Math.Round((edge - Start) / Factor);

        public int Present(int edge) => (int)Math.Round(Start + edge * Factor);

        public double CentreOfFormer(int pixel) => Start + (pixel + 0.5) * Factor - 0.5;

        public double CentreOfPresent(int pixel) => (pixel + 0.5 - Start) / Factor - 0.5;
    }
}
