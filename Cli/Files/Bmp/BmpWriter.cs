using NetVips;

namespace PatchRestore.Cli;

/// <summary>Writes 8-bit grey, RGB or RGBA as BMP, which libvips lacks.</summary>
internal static class BmpWriter
{
    private const int InfoHeader = 108; // BITMAPV4HEADER

    public static void Write(Image image, Stream file)
    {
        int bands = image.Bands,
            stride = (image.Width * bands + 3) & ~3,
            colours = bands == 1 ? 256 : 0,
            start = BmpReader.FileHeader + InfoHeader + 4 * colours,
            length = stride * image.Height;
        int[] fileHeader = [start + length, 0, start],
            shape = [image.Width, image.Height, 1 | 8 * bands << 16, bands == 4 ? BmpReader.BitFields : BmpReader.Uncompressed],
            pixelsPerMetre = [(int)Math.Round(image.Xres * 1000), (int)Math.Round(image.Yres * 1000)],
            masks = [0xFF0000, 0xFF00, 0xFF, bands == 4 ? 0xFF << 24 : 0],
            colourSpace = [(int)NativeBlock.IdOf("sRGB"), .. new int[12]],
            palette = [.. Enumerable.Range(0, colours).Select(grey => grey * 0x010101)],
            fields = [.. fileHeader, InfoHeader, .. shape, length, .. pixelsPerMetre, colours, 0, .. masks, .. colourSpace];
        file.Write([.. "BM"u8, .. fields.Concat(palette).SelectMany(BitConverter.GetBytes)]);

        // Blue comes first, the bottom row comes first, and each row is padded.
        Image bgr = bands == 1 ? image : image[2].Bandjoin([image[1], image[0], .. image.Bandsplit()[3..]]);
        file.Write(bgr.FlipVer().Bandunfold().Embed(0, 0, stride, image.Height).WriteToMemory<byte>());
    }
}
