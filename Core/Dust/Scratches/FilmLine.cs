namespace PatchRestore.Dust.Scratches;

/// <summary>A straight line through a photo, nearly along one of its sides.</summary>
/// <param name="Offset">Where it starts, in pixels across the film.</param>
/// <param name="Slope">How far it drifts with each pixel along the film.</param>
internal readonly record struct FilmLine(float Offset, float Slope)
{
    public float Across(float along) => Offset + Slope * along;

    /// <summary>The line that crosses the middle of the film at some place, and drifts by some pixels in all.</summary>
    public static FilmLine Through(float middle, float drift, int length) => new(middle - drift / 2, drift / length);
}
