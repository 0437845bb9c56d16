namespace PatchRestore.Jpeg;

/// <summary>How a picture was compressed, as far as its pixels tell.</summary>
/// <param name="Origin">A pixel at which a block of the luma and one of the chroma begin.</param>
/// <param name="Luma">The steps of the luma's cosines.</param>
/// <param name="Chroma">Those of the chroma's.</param>
/// <param name="Subsampling">Of the chroma.</param>
internal sealed record Quantisation((int X, int Y) Origin, StepTable Luma, StepTable Chroma, Subsampling Subsampling)
{
    /// <summary>Whether the compression is coarse enough to show. The best quality of cameras and scanners is not.</summary>
    public bool IsVisible => Luma.Quality < 88;

    public bool HasGridThrough((int X, int Y) pixel) =>
        (Origin.X - pixel.X) % Blocks.Side == 0 && (Origin.Y - pixel.Y) % Blocks.Side == 0;
}
