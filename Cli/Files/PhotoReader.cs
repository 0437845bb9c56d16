using NetVips;

namespace PatchRestore.Cli;

/// <summary>Decodes a file whole, as it is displayed, or refuses it.</summary>
internal static class PhotoReader
{
    public static Photo Read(string path) => InputFile.Read(path, file => Read(file, Limits.CheckImage));

    /// <param name="file">The file.</param>
    /// <param name="checkSize">Given the width and height that the header claims, before any pixel is decoded.</param>
    public static Photo Read(Stream file, Action<long, long> checkSize)
    {
        PhotoFormat format = PhotoFormat.OfContent(file)
            ?? throw new RestoreException(
                file.Length == 0 ? "The file is empty." : $"The file is not a {PhotoFormat.Names} picture."
            );
        if (format == PhotoFormat.Bmp)
            return BmpFile.Read(file, checkSize);

        Photo photo = Vips.Run($"The {format.Name} file is truncated or damaged", () =>
        {
            using Image stored = Image.NewFromStream(file, access: Enums.Access.Sequential, failOn: Enums.FailOn.Error);
            checkSize(stored.Width, stored.Height);
            return Decode(stored);
        });
        if (format == PhotoFormat.Tiff)
            TiffExif.Extract(file, photo.Metadata);
        return photo;
    }

    private static unsafe Photo Decode(Image stored)
    {
        if (stored.Format is not (Enums.BandFormat.Uchar or Enums.BandFormat.Ushort) || stored.Coding != Enums.Coding.None)
            throw new RestoreException(
                "The picture has floating-point, signed or Lab samples. Save it as RGB with 8 or 16 bits."
            );
        int channels =
            stored.Interpretation == Enums.Interpretation.Cmyk ? 4
            : stored.Bands < 3 ? 1
            : 3;
        if (stored.Bands > channels + 1)
            throw new RestoreException($"The picture has {stored.Bands} channels, more than colours and one alpha.");

        var metadata = PhotoMetadata.Of(stored);
        int orientation = stored.Contains("orientation") ? (int)stored.Get("orientation") : 1;
        if (orientation >= 5)
            metadata.Resolution = (metadata.Resolution.Y, metadata.Resolution.X);
        using Image randomAccess = orientation > 1 ? stored.CopyMemory() : stored.Copy();
        using Image upright = randomAccess.Autorot();

        var photo = new Photo(
            upright.Width,
            upright.Height,
            channels,
            stored.Bands > channels,
            stored.Format == Enums.BandFormat.Ushort,
            metadata
        );
        nint decoded = upright.WriteToMemory(out ulong length);
        Buffer.MemoryCopy((void*)decoded, (void*)photo.Address, (ulong)photo.ByteCount, length);
        NetVips.NetVips.Free(decoded);
        return photo;
    }
}
