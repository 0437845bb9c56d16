using NetVips;

namespace PatchRestore.Cli;

/// <summary>A photo as any browser can show it: small, in sRGB, and without its metadata.</summary>
internal sealed class Preview : IDisposable
{
    private const int LongestSide = 1400,
        Quality = 88;
    private const string Failure = "A preview could not be made";

    private readonly Image pixels;

    public Preview(Photo photo) => pixels = PhotoWriter.WithImage(photo, PhotoFormat.Jpeg, Reduced);

    public int Width => pixels.Width;

    public int Height => pixels.Height;

    public byte[] ToJpeg() => Vips.Run(Failure, () => pixels.JpegsaveBuffer(q: Quality, keep: Enums.ForeignKeep.None));

    /// <summary>The root mean square, in grey levels.</summary>
    public double DifferenceFrom(Preview other) =>
        Vips.Run(
            Failure,
            () =>
            {
                using Image difference = pixels - other.pixels,
                    squares = difference * difference;
                return Math.Sqrt(squares.Avg());
            }
        );

    public void Dispose() => pixels.Dispose();

    private static Image Reduced(Image image)
    {
        using Image small = image.ThumbnailImage(LongestSide, height: LongestSide, size: Enums.Size.Down, outputProfile: "srgb");
        return small.CopyMemory();
    }
}
