using PatchRestore.TestHost;

namespace PatchRestore.Plugin.Tests;

internal static class Scenes
{
    public static readonly byte[] Teal = [180, 150, 30, 255],
        Magenta = [255, 0, 255, 255],
        HiddenMagenta = [255, 0, 255, 0];

    /// <summary>The least of an ICC profile that says that the stored values are linear light.</summary>
    public static readonly byte[] StraightProfile =
    [
        .. new byte[16],
        .. "RGB "u8,
        .. new byte[108],
        .. "\0\0\0\u0001gTRC"u8,
        .. new byte[] { 0, 0, 0, 144, 0, 0, 0, 12 },
        .. "curv"u8,
        .. new byte[8],
    ];

    public static bool InSpot(int x, int y) => double.Hypot(x - 70, y - 50) < 8;

    public static Document Flat() => Paint(150, 100, (_, _) => Teal);

    public static Document EmptyLayerOver(Document photo)
    {
        Document layer = Paint(photo.Width, photo.Height, (_, _) => HiddenMagenta);
        layer.Below = photo;
        return layer;
    }

    public static EffectSession Open(string effect, Document document) => PluginFolder.Packaged.Open(effect, document);

    public static Document Paint(int width, int height, Func<int, int, byte[]> pixel)
    {
        var document = new Document(width, height);
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                pixel(x, y).CopyTo(document[x, y]);
        return document;
    }

    /// <summary>Overlapping discs with a little grain, smeared sideways over some pixels.</summary>
    public static Document Pebbles(int width = 160, int height = 120, int smear = 1, int smearDown = 1)
    {
        var random = new Random(1);
        int[,] shades = new int[width + smear, height];
        for (int disc = 0; disc < width * height / 150; disc++)
        {
            (int centreX, int centreY, int radius, int shade) = (
                random.Next(width),
                random.Next(height),
                random.Next(4, 20),
                random.Next(20, 200)
            );
            for (int y = Math.Max(0, centreY - radius); y < Math.Min(height, centreY + radius); y++)
                for (int x = Math.Max(0, centreX - radius); x < Math.Min(width + smear, centreX + radius); x++)
                    shades[x, y] = double.Hypot(x - centreX, y - centreY) < radius ? shade : shades[x, y];
        }
        int Column(int x, int y) => Enumerable.Range(y, smearDown).Sum(at => shades[x, Math.Min(at, height - 1)]);
        return Paint(width, height, (x, y) =>
            Enumerable.Range(x, smear).Sum(at => Column(at, y)) / (smear * smearDown) + random.Next(5) is var shade
                ? [(byte)shade, (byte)(shade + 10), (byte)(shade + 30), 255]
                : null
        );
    }

    public static bool SameAs(this Document a, Document b) => a.Pixels.SequenceEqual(b.Pixels);
}
