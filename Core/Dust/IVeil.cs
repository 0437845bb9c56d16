namespace PatchRestore.Dust;

/// <summary>A mark that the picture shows through, so that it is corrected and not filled.</summary>
internal interface IVeil
{
    /// <summary>Lifts it from the marked pixels.</summary>
    /// <param name="pixels">A part of the photo.</param>
    /// <param name="place">Where it lies.</param>
    /// <param name="mask">The pixels that may change.</param>
    /// <param name="white">The photo's value for white.</param>
    void Correct(Raster pixels, Region place, Mask mask, float white);
}
