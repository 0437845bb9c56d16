namespace PatchRestore.Cli;

/// <summary>
/// What a file holds besides its pixels, apart from the container that it came in. The code for each format fills this and
/// writes it back; libvips is trusted with the profile alone, because it rewrites or cuts the rest.
/// </summary>
internal sealed class PhotoMetadata
{
    /// <summary>libvips's name for the ICC profile.</summary>
    public const string Profile = "icc-profile-data";

    public const string CredentialsOmitted = "its Content Credentials are left out, since they vouch for the old pixels",
        GainMapOmitted = "its HDR gain map is left out";

    public const double MillimetresPerInch = 25.4;
    public static readonly (double X, double Y) UnstatedResolution = (72 / MillimetresPerInch, 72 / MillimetresPerInch);

    private const double FinestResolution = 1e6; // The most that libvips takes.
    private const int MostStrayBytes = 256; // Too few for a picture, or for a table of where things lie in the file.

    /// <summary>Pixels per millimetre, across and down.</summary>
    public (double X, double Y) Resolution
    {
        get;
        set => field = value is ( > 0 and < FinestResolution, > 0 and < FinestResolution) ? value : UnstatedResolution;
    } = UnstatedResolution;

    /// <summary>The format whose own header gave the resolution. EXIF data may then give another.</summary>
    public PhotoFormat? ResolutionHome { get; private set; }

    /// <summary>Whether the resolution was given per centimetre and not per inch.</summary>
    public bool IsMetric { get; set; }

    public byte[]? IccProfile { get; set; }

    public ExifBlock? Exif { get; set; }

    public byte[]? Xmp { get; set; }

    public PhotoshopResources Photoshop { get; } = new();

    public List<NativeBlock> Blocks { get; } = [];

    /// <summary>The few bytes that followed the end of the picture.</summary>
    public NativeBlock? StrayBytes { get; private set; }

    /// <summary>How the pixels were compressed, if that lost anything.</summary>
    public LossySource? Lossy { get; set; }

    /// <summary>For a JPEG that was turned upright: its orientation, and what is true of its pixels as they lay.</summary>
    public (int Orientation, PhotoMetadata AsStored)? Turned { get; private set; }

    /// <summary>What the file holds that is not carried, each as a clause for the user.</summary>
    public SortedSet<string> Omissions { get; } = new(StringComparer.Ordinal);

    /// <summary>What the decoder found wrong with pixels that it could still give.</summary>
    public string? Damage { get; set; }

    public void OmitDamaged(string what) => Omissions.Add($"its {what} is damaged, and left out");

    public void OmitFrames(long count) => Omissions.Add($"only the first of its {count} pages or frames is kept");

    public void ReadExif(ReadOnlySpan<byte> bytes)
    {
        if ((Exif = ExifBlock.Parse(bytes)) is null)
            OmitDamaged("EXIF data");
    }

    public void ReadTrailer(PhotoFormat format, ReadOnlySpan<byte> rest)
    {
        if (rest.Trim([(byte)0, (byte)0xFF, .. "\r\n "u8]).Length > MostStrayBytes)
            Omissions.Add($"the {rest.Length} bytes of other data after its picture are left out");
        else
            StrayBytes = new NativeBlock(format, 0, rest.ToArray(), null);
    }

    public void ReadResolution(PhotoFormat format, (double X, double Y) perMillimetre, bool isMetric) =>
        (ResolutionHome, Resolution, IsMetric) = (format, perMillimetre, isMetric);

    /// <summary>A header keeps its own. Another format gets the finer of two, since a program's stock value is coarse.</summary>
    public (double X, double Y) ResolutionFor(PhotoFormat format) =>
        format != ResolutionHome
        && Exif?.Tags.Resolution is { X: < FinestResolution, Y: < FinestResolution } other
        && other.X > Resolution.X
            ? other
            : Resolution;

    /// <summary>For a file that has nowhere else to state its resolution.</summary>
    public ExifBlock? ExifWithResolution() =>
        Exif?.Tags.Resolution is not null || Resolution == UnstatedResolution
            ? Exif
            : ExifBlock.Of(Exif?.Tags ?? new TiffDirectory(), Resolution);

    /// <summary>
    /// Makes everything true of the pixels as they are now, and removes the previews, which would still show what was removed.
    /// </summary>
    /// <param name="orientation">The one that has been undone, from 1 to 8, or null if the file states none.</param>
    /// <param name="width">The upright picture's width.</param>
    /// <param name="height">Its height.</param>
    public void Describe(int? orientation, int width, int height)
    {
        if (orientation > 1 && Lossy?.Format == PhotoFormat.Jpeg)
        {
            var stored = (PhotoMetadata)MemberwiseClone();
            stored.Exif = Exif?.WithoutPreviews();
            stored.Xmp = Xmp is null ? null : XmpPacket.Clean(Xmp, orientation: null, width, height, Omissions);
            Turned = (orientation.Value, stored);
        }
        bool isTransposed = orientation >= 5;
        if (isTransposed)
            Resolution = (Resolution.Y, Resolution.X);
        Exif = Exif?.Upright(isTransposed, width, height);
        if (Xmp is { } packet && (Xmp = XmpPacket.Clean(packet, orientation, width, height, Omissions)) is null)
            OmitDamaged("XMP data");
    }
}
