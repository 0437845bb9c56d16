namespace PatchRestore.Tests;

internal static class FadedPrints
{
    /// <summary>Each dye keeps a share of its density, of which paper holds about 2.</summary>
    public static Raster Faded(this Raster picture, params float[] shares) =>
        Pictures.Draw(picture.Width, picture.Height, picture.Channels, (x, y, channel) =>
            MathF.Pow(Math.Min(1, 0.01f + MathF.Pow(picture.At(x, y, channel), 2.2f)), shares[channel] / 2.2f)
        );
}
