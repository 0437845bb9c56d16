namespace PatchRestore.Cli;

/// <summary>How to encode a photo. With nothing set, JPEG has a high quality and the other formats lose nothing.</summary>
/// <param name="Quality">From 1 to 100, for JPEG, lossy WebP, or a TIFF with JPEG inside.</param>
/// <param name="Jpeg">A JPEG's exact tables and subsampling, instead.</param>
internal sealed record Compression(int? Quality = null, JpegCoding? Jpeg = null)
{
    /// <summary>
    /// Whether a turned JPEG is written as it lay, with its orientation. Upright, its blocks would start from another corner,
    /// and all of them would be compressed anew.
    /// </summary>
    public bool KeepsBlockGrid { get; init; }

    /// <summary>What the user asked for, which a TIFF ignores.</summary>
    public static Compression Chosen(int? quality, PhotoFormat format) => new(format == PhotoFormat.Tiff ? null : quality);

    /// <summary>As close to how a photo was compressed as a format allows.</summary>
    public static Compression Like(Photo source, PhotoFormat format, CancellationToken cancellation)
    {
        if (source.Metadata.Lossy is not { } lossy)
            return new Compression();
        if (format == PhotoFormat.Jpeg && lossy.Jpeg is { } coding && JpegEncoder.CanEncode(source, coding))
            return new Compression(Jpeg: coding) { KeepsBlockGrid = true };
        bool isJpegTiff =
            format == PhotoFormat.Tiff
            && lossy.Format == format
            && source is { HasAlpha: false, IsDeep: false, ExtraChannels: [] };
        if (format != PhotoFormat.Jpeg && format != PhotoFormat.WebP && !isJpegTiff)
            return new Compression();
        bool keepsGrid = format == PhotoFormat.Jpeg && lossy.Format == format;
        Photo measured = keepsGrid ? Orientation.AsStored(source) : source;
        return new Compression(
            lossy.QualityFor(
                format,
                quality =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return PhotoWriter.BareSize(measured, format, quality);
                }
            )
        )
        {
            KeepsBlockGrid = keepsGrid,
        };
    }
}
