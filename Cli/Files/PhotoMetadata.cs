using NetVips;

namespace PatchRestore.Cli;

/// <summary>What a file holds besides its pixels.</summary>
internal sealed class PhotoMetadata
{
    public const string Profile = "icc-profile-data",
        Exif = "exif-data",
        Xmp = "xmp-data",
        Iptc = "iptc-data";

    private static readonly string[] BlobNames = [Exif, Profile, Xmp, Iptc, "photoshop-data"];
    private static readonly (double, double) Unstated = (72 / 25.4, 72 / 25.4);

    /// <summary>Pixels per millimetre, across and down.</summary>
    public (double X, double Y) Resolution { get; set; } = Unstated;

    /// <summary>Binary blocks, under libvips's names for them.</summary>
    public Dictionary<string, byte[]> Blobs { get; } = [];

    public Dictionary<string, string> Texts { get; } = [];

    /// <summary>What the file holds that was not read, each as a clause for the user.</summary>
    public List<string> Omissions { get; } = [];

    public static PhotoMetadata Of(Image image)
    {
        var metadata = new PhotoMetadata { Resolution = (image.Xres, image.Yres) };
        foreach (string name in image.GetFields())
        {
            if (BlobNames.Contains(name))
                metadata.Blobs[name] = (byte[])image.Get(name);
            else if (
                name is "resolution-unit" or "image-description"
                || name.StartsWith("png-comment-", StringComparison.Ordinal)
            )
                metadata.Texts[name] = (string)image.Get(name);
        }
        if (image.Get("vips-loader") is string loader && loader.StartsWith("webp", StringComparison.Ordinal))
        {
            // WebP has a resolution only in its EXIF data, which libvips applies when the block is set.
            using Image reread = image.Mutate(metadata.SetBlobs);
            metadata.Resolution = reread.Xres == 1 ? Unstated : (reread.Xres, reread.Yres);
        }
        if (image.Contains("n-pages") && image.Get("n-pages") is int pages and > 1)
            metadata.Omissions.Add($"only the first of its {pages} pages or frames is kept");
        return metadata;
    }

    /// <summary>The pixels are upright by now. The EXIF thumbnail goes, since it would still show what was removed.</summary>
    public Image AttachTo(Image image)
    {
        using Image tagged = image.Mutate(mutable =>
        {
            SetBlobs(mutable);
            foreach ((string name, string text) in Texts)
                mutable.Set(GValue.RefStrType, name, text);
            mutable.Set(GValue.GIntType, "orientation", 1);
            mutable.Remove("jpeg-thumbnail-data");
        });
        return tagged.Copy(xres: Resolution.X, yres: Resolution.Y);
    }

    private void SetBlobs(MutableImage image)
    {
        foreach ((string name, byte[] blob) in Blobs)
            image.Set(GValue.BlobType, name, blob);
    }
}
