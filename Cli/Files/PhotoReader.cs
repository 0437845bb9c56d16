using NetVips;

namespace PatchRestore.Cli;

/// <summary>Decodes a file whole, as it is displayed, or refuses it.</summary>
internal static class PhotoReader
{
    private const int MostBands = 64;

    public static Photo Read(string path) => InputFile.Read(path, file => Read(file, Limits.CheckImage));

    /// <param name="file">The file.</param>
    /// <param name="checkSize">Given the width and height that the header claims, before any pixel is decoded.</param>
    public static Photo Read(Stream file, Action<long, long> checkSize)
    {
        Photo photo = ReadEvenIfDamaged(file, checkSize);
        return photo.Metadata.Damage is { } damage ? throw new RestoreException($"The file is damaged ({damage}).") : photo;
    }

    /// <summary>Also gives a JPEG with garbled parts, which its owner may want to mend.</summary>
    public static Photo ReadEvenIfDamaged(Stream file, Action<long, long> checkSize)
    {
        if (file.Length == 0)
            throw new RestoreException("The file is empty.");
        PhotoFormat format = PhotoFormat.OfContent(file)
            ?? throw new RestoreException($"The file is not a {PhotoFormat.Names} picture.");
        return format == PhotoFormat.Bmp
            ? BmpReader.Read(InputFile.AllBytes(file), checkSize)
            : Vips.Run($"The {format.Name} file is truncated or damaged", () => ReadWithVips(file, format, checkSize));
    }

    private static Photo ReadWithVips(Stream file, PhotoFormat format, Action<long, long> checkSize)
    {
        var metadata = new PhotoMetadata();
        int tiles = 0;
        TiffPicture? tiff = format == PhotoFormat.Tiff ? TiffPicture.Find(file, metadata) : null;
        if (format == PhotoFormat.Jpeg)
        {
            byte[] bytes = InputFile.AllBytes(file);
            JpegMetadata.Read(bytes, metadata);
            return JpegDamage.Decode(bytes, Pixels);
        }
        if (format == PhotoFormat.Png)
            PngMetadata.Read(file, metadata);
        else if (format == PhotoFormat.WebP)
            WebPFile.ReadMetadata(InputFile.AllBytes(file), metadata);
        else if (format == PhotoFormat.Avif)
            tiles = AvifFile.ReadMetadata(file, metadata);
        else if (format == PhotoFormat.Gif)
            GifFile.ReadMetadata(InputFile.AllBytes(file), metadata);
        return Pixels(file, Enums.FailOn.Error);

        Photo Pixels(Stream stream, Enums.FailOn failOn)
        {
            stream.Position = 0;
            using Image stored = tiff?.Open(stream, failOn) ?? Open(stream, format, failOn);
            checkSize(stored.Width, stored.Height);
            if (tiff is null && Vips.Field<int>(stored, "n-pages") - tiles is > 1 and var pages)
                metadata.OmitFrames(pages);
            return Decode(stored, format, tiff, metadata);
        }
    }

    private static Photo Decode(Image stored, PhotoFormat format, TiffPicture? tiff, PhotoMetadata metadata)
    {
        if (stored.Bands > MostBands)
            throw new RestoreException($"The picture has {stored.Bands} channels, over the limit of {MostBands}.");
        ReadHeader(stored, format, metadata);

        // An AVIF is turned by its decoder, whatever its EXIF data says.
        int? orientation = tiff is null ? metadata.Exif?.Tags.Orientation : tiff.Orientation;
        int turn = format == PhotoFormat.Avif ? 1 : orientation ?? 1;
        bool isReadOnce = turn == 1 && Samples.AreUsual(stored) && tiff is not { IsPlain: false };
        using Image source = isReadOnce ? stored.Copy() : stored.CopyMemory();
        using Image meant = tiff?.Interpret(source, metadata) ?? source.Copy();
        using Image usual = Samples.AreUsual(meant) ? meant.Copy() : Samples.ToSixteenBits(meant, metadata);
        using Image upright = Orientation.Undo(usual, turn);
        (int colours, int? alpha) = tiff?.Bands(usual) ?? Samples.UsualBands(usual);
        Photo photo = Separate(upright, colours, alpha, metadata);
        metadata.Describe(orientation, photo.Width, photo.Height);
        return photo;
    }

    /// <summary>Each loader is named, since libvips would hand a JPEG with a gain map to another.</summary>
    private static Image Open(Stream file, PhotoFormat format, Enums.FailOn failOn)
    {
        const Enums.Access Once = Enums.Access.Sequential;
        return format == PhotoFormat.Png ? Image.PngloadStream(file, access: Once, failOn: failOn)
            : format == PhotoFormat.Jpeg ? Image.JpegloadStream(file, access: Once, failOn: failOn)
            : format == PhotoFormat.WebP ? Image.WebploadStream(file, access: Once, failOn: failOn)
            : format == PhotoFormat.Avif ? Image.HeifloadStream(file, access: Once, failOn: failOn)
            : Image.GifloadStream(file, access: Once, failOn: failOn);
    }

    private static void ReadHeader(Image image, PhotoFormat format, PhotoMetadata metadata)
    {
        if (format == PhotoFormat.Avif)
            AvifFile.ReadBlocks(image, metadata);
        metadata.IccProfile = Vips.Field<byte[]>(image, PhotoMetadata.Profile) ?? metadata.IccProfile;

        // libvips lets EXIF data overrule the file's own resolution, and gives 1 where there is neither.
        if (metadata.ResolutionHome is null)
        {
            metadata.IsMetric = Vips.Field<string>(image, "resolution-unit") == "cm";
            metadata.Resolution =
                (image.Xres, image.Yres) is not (1, 1) ? (image.Xres, image.Yres) : metadata.Exif?.Tags.Resolution ?? default;
        }
        if (Vips.Field<string>(image, "gif-comment") is { } comment)
            metadata.Blocks.Add(new NativeBlock(format, 0, [], "a comment") { Comment = comment });
    }

    private static Photo Separate(Image image, int colours, int? alpha, PhotoMetadata metadata)
    {
        int[] extras = [.. Enumerable.Range(colours, image.Bands - colours).Where(band => band != alpha)];
        if (extras.Length == 0)
            return Vips.ToPhoto(image, alpha is not null, metadata);

        using Image colour = image.ExtractBand(0, n: colours);
        using Image visible = alpha is { } opacity ? colour.Bandjoin(image[opacity]) : colour.Copy();
        Photo photo = Vips.ToPhoto(visible, alpha is not null, metadata);
        foreach (int band in extras)
        {
            using Image extra = image[band];
            photo.ExtraChannels.Add(Vips.ToPhoto(extra, hasAlpha: false, new PhotoMetadata()));
        }
        return photo;
    }
}
