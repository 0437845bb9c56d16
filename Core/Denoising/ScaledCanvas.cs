using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Denoising;

/// <summary>
/// A canvas after some halvings. Its 2x2 blocks are fixed to the photo, so canvases that overlap agree on them.
/// </summary>
/// <param name="Colours">In opponent colours.</param>
/// <param name="Known">1 where a pixel is known, else 0.</param>
/// <param name="Place">Where it lies in the photo, halved as often.</param>
/// <param name="Scale">The number of halvings.</param>
internal sealed record ScaledCanvas(Planes Colours, Matrix Known, Region Place, int Scale)
{
    private Region Half =>
        new((Place.X + 1) >> 1, (Place.Y + 1) >> 1, (Place.Width - (Place.X & 1)) / 2, (Place.Height - (Place.Y & 1)) / 2);

    public ScaledCanvas Halved() => new(Colours.Map(Halve), Halve(Known).Map(share => share > 0 ? 1 : 0), Half, Scale + 1);

    public Matrix Halve(Matrix image) => Resampling.Halve(image, Place.Y & 1, Place.X & 1);

    /// <summary>A plane of half the size, at this size.</summary>
    public Matrix Doubled(Matrix half)
    {
        Matrix image = Known.Blank();
        AddDoubled(half, image);
        return image;
    }

    /// <summary>Gives a plane of this size the lower frequencies of one of half the size.</summary>
    public void TakeLowFrequencies(Matrix coarse, Matrix image)
    {
        Matrix change = Halve(image);
        Vectors.Combine(1, coarse.All, -1, change.All, change.All);

        // The coarse picture's own finest detail is better left to the fine one.
        Vectors.Combine(0.5f, Resampling.BoxMean(change, 1).All, 0.5f, change.All, change.All);
        AddDoubled(change, image);
    }

    private void AddDoubled(Matrix half, Matrix image) => Resampling.AddDoubled(half, image, Place.Y & 1, Place.X & 1);
}
