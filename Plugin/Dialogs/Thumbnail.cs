using System.Drawing;
using System.Runtime.Versioning;

namespace PatchRestore.Plugin;

/// <summary>A small picture of a layer. It reads one row for each of its own, since the dialog waits for it.</summary>
[SupportedOSPlatform("windows6.1")]
internal static class Thumbnail
{
    private const int LongestSide = 256;

    public static Bitmap Of(Layer layer)
    {
        double scale = Math.Min(1, (double)LongestSide / Math.Max(layer.Width, layer.Height));
        int width = Math.Max(1, (int)Math.Round(scale * layer.Width)),
            height = Math.Max(1, (int)Math.Round(scale * layer.Height));
        var thumbnail = new Bitmap(width, height);
        for (int y = 0; y < height; y++)
        {
            Raster row = layer.Read(new(0, (int)((y + 0.5) * layer.Height / height), layer.Width, 1));
            for (int x = 0; x < width; x++)
            {
                Range run = (x * layer.Width / width)..((x + 1) * layer.Width / width);
                int Level(int channel) => MeanLevel(row.Plane(channel)[run]);
                thumbnail.SetPixel(x, y, Color.FromArgb(MeanLevel(row.Alpha[run]), Level(0), Level(1), Level(2)));
            }
        }
        return thumbnail;
    }

    private static int MeanLevel(ReadOnlySpan<float> values)
    {
        float sum = 0;
        foreach (float value in values)
            sum += value;
        return (int)(255 * sum / values.Length + 0.5f);
    }
}
