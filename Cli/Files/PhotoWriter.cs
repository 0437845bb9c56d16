using System.Runtime.ExceptionServices;
using NetVips;

namespace PatchRestore.Cli;

/// <summary>Encodes a photo, changing only what <see cref="PhotoFormat.Losses"/> says that the format cannot hold.</summary>
internal static class PhotoWriter
{
    public const int JpegQuality = 95;

    /// <summary>Writes a picture that the program drew, in the format that a file name asks for.</summary>
    public static void Write(Raster picture, bool isDeep, string name, Stream file) =>
        Write(Photo.From(picture, isDeep), PhotoFormat.OfName(name), compression: null, file);

    public static void Write(Photo photo, PhotoFormat format, Compression? compression, Stream file) =>
        WriteAsItLies(compression is { KeepsBlockGrid: true } ? Orientation.AsStored(photo) : photo, format, compression, file);

    /// <summary>The bytes that a photo takes without its metadata.</summary>
    public static long BareSize(Photo photo, PhotoFormat format, int quality) =>
        WithImage(photo, format, image => Bare(image, photo, format, quality).Length);

    private static void WriteAsItLies(Photo photo, PhotoFormat format, Compression? compression, Stream file) =>
        WithImage(
            photo,
            format,
            image =>
            {
                int? quality = compression?.Quality;
                byte[]? profile = Vips.Field<byte[]>(image, PhotoMetadata.Profile);
                if (format == PhotoFormat.Bmp)
                    BmpWriter.Write(image, file);
                else if (format == PhotoFormat.Png)
                    PngMetadata.Write(photo.Metadata, file, () => Encode(image, photo, format, quality, file));
                else if (format == PhotoFormat.WebP)
                    WebPFile.Write(Bare(image, photo, format, quality), photo, profile, file);
                else if (format == PhotoFormat.Jpeg)
                {
                    byte[] bare = compression?.Jpeg is { } coding
                        ? JpegEncoder.Encode(photo, coding)
                        : Bare(image, photo, format, quality);
                    JpegMetadata.Write(bare, photo.Metadata, profile, file);
                }
                else
                {
                    Encode(image, photo, format, quality, file);
                    TiffMetadata.Write(photo, file);
                }
                if (photo.Metadata.StrayBytes is { } stray && stray.Home == format)
                {
                    file.Seek(0, SeekOrigin.End);
                    file.Write(stray.Data);
                }
                return file;
            }
        );

    /// <summary>Lends a photo as an image that a format can hold.</summary>
    public static T WithImage<T>(Photo photo, PhotoFormat format, Func<Image, T> use) =>
        Vips.Run(
            $"The {format.Name} file could not be made",
            () =>
            {
                using Image image = Fit(Described(photo, format), photo, format);
                T result = use(image);
                GC.KeepAlive(photo);
                return result;
            }
        );

    private static Image Described(Photo photo, PhotoFormat format)
    {
        PhotoMetadata metadata = photo.Metadata;
        Image image = Vips.View(photo);
        if (format == PhotoFormat.Tiff && photo.ExtraChannels.Count > 0)
            image = image.Bandjoin([.. photo.ExtraChannels.Select(Vips.View)]);
        (double across, double down) = metadata.ResolutionFor(format);
        return image
            .Copy(interpretation: Meaning(photo.Channels, photo.IsDeep), xres: across, yres: down)
            .Mutate(tagged =>
            {
                tagged.Set(GValue.RefStrType, "resolution-unit", metadata.IsMetric ? "cm" : "in");
                if (metadata.IccProfile is { Length: > 0 } profile)
                    tagged.Set(GValue.BlobType, PhotoMetadata.Profile, profile);
            });
    }

    private static Enums.Interpretation Meaning(int channels, bool isDeep) =>
        channels switch
        {
            1 => isDeep ? Enums.Interpretation.Grey16 : Enums.Interpretation.Bw,
            3 => isDeep ? Enums.Interpretation.Rgb16 : Enums.Interpretation.Srgb,
            _ => Enums.Interpretation.Cmyk,
        };

    private static Image Fit(Image image, Photo photo, PhotoFormat format)
    {
        bool isDeep = photo.IsDeep && format.HoldsDeep;
        if (photo.IsDeep != isDeep)
            image = (image / 257 + 0.5).Cast(Enums.BandFormat.Uchar).Copy(interpretation: Meaning(photo.Channels, isDeep));
        if (photo.HasAlpha && !format.HoldsAlpha)
            image = image.Flatten(background: [photo.Channels == 4 ? 0 : 255]);
        if (format.HoldsColoursOf(photo))
            return image;
        return photo.Channels == 4 || image.Contains(PhotoMetadata.Profile)
            ? image.IccTransform(
                "srgb",
                embedded: true,
                inputProfile: photo.Channels == 4 ? "cmyk" : null,
                depth: isDeep ? 16 : 8
            )
            : image.Colourspace(Enums.Interpretation.Srgb);
    }

    private static byte[] Bare(Image image, Photo photo, PhotoFormat format, int? quality)
    {
        using var bytes = new MemoryStream();
        Encode(image, photo, format, quality, bytes);
        return bytes.ToArray();
    }

    private static void Encode(Image image, Photo photo, PhotoFormat format, int? quality, Stream file)
    {
        // An exception cannot cross the native encoder, so a full disk is noted here and thrown afterwards.
        ExceptionDispatchInfo? fault = null;
        long Guard(Func<long> access)
        {
            try
            {
                return access();
            }
            catch (IOException exception)
            {
                fault ??= ExceptionDispatchInfo.Capture(exception);
                return -1;
            }
        }

        using var target = new TargetCustom();
        target.OnWrite += (bytes, count) =>
            Guard(() =>
            {
                file.Write(bytes, 0, count);
                return count;
            });
        target.OnRead += (bytes, count) => (int)Guard(() => file.Read(bytes, 0, count));
        target.OnSeek += (offset, origin) => Guard(() => file.Seek(offset, origin));
        try
        {
            const Enums.ForeignKeep Profile = Enums.ForeignKeep.Icc,
                Nothing = Enums.ForeignKeep.None;
            if (format == PhotoFormat.Png)
                image.PngsaveTarget(target, compression: 2, filter: Enums.ForeignPngFilter.Paeth, keep: Profile);
            else if (format == PhotoFormat.Jpeg)
                image.JpegsaveTarget(target, q: quality ?? JpegQuality, optimizeCoding: true, keep: Nothing);
            else if (format == PhotoFormat.WebP)
                image.WebpsaveTarget(target, q: quality, lossless: quality is null, exact: true, keep: Nothing);
            else if (quality is null)
                image.TiffsaveTarget(target, compression: Enums.ForeignTiffCompression.Deflate, keep: Profile);
            else
            {
                // NetVips has no parameter for rgbjpeg.
                var options = new VOption
                {
                    ["compression"] = Enums.ForeignTiffCompression.Jpeg,
                    ["Q"] = quality,
                    ["rgbjpeg"] = photo.Metadata.Lossy is { IsRgbTiff: true },
                    ["keep"] = Profile,
                };
                Operation.Call("tiffsave_target", options, image, target);
            }
        }
        finally
        {
            fault?.Throw();
        }
    }
}
