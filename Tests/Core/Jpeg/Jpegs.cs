using NetVips;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

internal static class Jpegs
{
    /// <summary>Saved and opened again by libvips.</summary>
    public static Raster Compressed(this Raster picture, int quality, bool halvesChroma = true)
    {
        (int width, int channels) = (picture.Width, picture.Channels);
        byte[] values = new byte[width * picture.Height * channels];
        for (int at = 0; at < values.Length; at++)
            values[at] = (byte)Math.Round(255 * picture.Plane(at % channels)[at / channels]);
        using Image source = Image.NewFromMemoryCopy<byte>(values, width, picture.Height, channels, Enums.BandFormat.Uchar),
            decoded = Image.NewFromBuffer(
                source.JpegsaveBuffer(
                    q: quality, subsampleMode: halvesChroma ? Enums.ForeignSubsample.On : Enums.ForeignSubsample.Off
                )
            );
        values = decoded.WriteToMemory<byte>();
        return Draw(width, picture.Height, channels, (x, y, channel) => values[(y * width + x) * channels + channel] / 255f);
    }

    public static Raster Cropped(this Raster picture, int left, int top) =>
        picture.Read(new Region(left, top, picture.Width - left, picture.Height - top));

    public static Raster Turned(this Raster picture) =>
        Draw(picture.Height, picture.Width, picture.Channels, (x, y, channel) => picture.At(y, picture.Height - 1 - x, channel));

    public static Raster Repaired(this Raster picture, JpegOptions options = null) =>
        Restorer.RepairJpeg(picture, options).ToRaster();
}
