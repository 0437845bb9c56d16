using NetVips;

namespace PatchRestore.Cli;

/// <summary>Finds the photo among a TIFF's previews and pages, and tells what its channels mean.</summary>
internal sealed class TiffPicture
{
    private const string Remedy = "Save it as an RGB TIFF with 8 or 16 bits, and with ZIP, LZW or no compression.";
    private const int MostPictures = 10_000;
    private const ushort Unspecified = 0,
        StraightAlpha = 2;

    private readonly TiffDirectory tags;
    private readonly int page,
        subPicture;

    // libvips lets libtiff take 50 MB, which is too little for layers or one long strip. The file's length is the bound instead.
    private bool isBounded;

    private TiffPicture(TiffDirectory tags, int page, int subPicture) =>
        (this.tags, this.page, this.subPicture) = (tags, page, subPicture);

    public int? Orientation => tags.Orientation;

    /// <summary>Whether its pixels can be taken as they come, in one pass.</summary>
    public bool IsPlain =>
        tags[TiffTag.ExtraSamples] is null
        && tags.Number(TiffTag.SamplesPerPixel) is null or 1 or 3
        && !TiffColours.NeedConverting(tags);

    private bool IsPreview => (tags.Number(TiffTag.SubfileType) & 1) == 1;

    private double Area => (double)(tags.Number(TiffTag.Width) ?? 0) * (tags.Number(TiffTag.Height) ?? 0);

    private long Compression => tags.Number(TiffTag.Compression) ?? 1;

    private IEnumerable<long> Lengths => tags.Numbers(TiffTag.StripLengths).Concat(tags.Numbers(TiffTag.TileLengths));

    private long? Photometric => tags.Number(TiffTag.Photometric);

    // A colour filter array or linear raw data, or a camera maker's own compression.
    private bool IsRaw => Photometric is 32803 or 34892 || Compression is 32767 or 32769 or 32770 or 32772 or 34713 or 65535;

    /// <summary>Reads the metadata on the way, and refuses what is known not to open.</summary>
    public static TiffPicture Find(Stream file, PhotoMetadata metadata)
    {
        var reader = new TiffReader(file);
        List<TiffPicture> pictures = [.. Pictures(reader).Take(MostPictures)];
        if (pictures is not [{ } first, ..])
            throw new RestoreException("The TIFF file is truncated or damaged (its directory cannot be read).");
        if (pictures.Exists(picture => picture.IsRaw) || (first.IsPreview && first.tags[TiffTag.DngVersion] is not null))
            throw new RestoreException(ForeignFormats.Raw);

        // A first picture that is smaller than one filed under it is a preview, whether or not it says so.
        TiffPicture main = first.IsPreview
            ? pictures.Find(picture => !picture.IsPreview) ?? pictures.MaxBy(picture => picture.Area)!
            : pictures.Where(picture => picture.page == 0).MaxBy(picture => picture.Area)!;
        if (main.Area > 0)
            Limits.CheckImage(main.tags.Number(TiffTag.Width)!.Value, main.tags.Number(TiffTag.Height)!.Value);
        main.CheckSamples();
        if (pictures.Count(picture => picture == main || (!picture.IsPreview && picture != first)) is > 1 and var count)
            metadata.OmitFrames(count);
        if (reader.IsDamaged)
            metadata.Omissions.Add("some of its tags or pages are damaged, and left out");
        main.isBounded = !reader.IsOverBudget && main.Lengths.DefaultIfEmpty().Max() <= file.Length;
        if (main.Compression == 7)
        {
            metadata.Lossy = new LossySource(PhotoFormat.Tiff, (long)main.Lengths.Sum(length => (double)length))
            {
                IsRgbTiff = main.Photometric == 2,
            };
        }

        foreach ((TiffTag tag, TiffEntry entry) in main == first ? [] : first.tags.Entries)
            if (TiffMetadata.IsAboutTheFile(tag))
                main.tags.Entries.TryAdd(tag, entry);
        TiffMetadata.Read(main.tags, metadata);
        return main;
    }

    /// <summary>libvips would declare the first of them as alpha, and grey with two of them as RGB.</summary>
    public static void DeclareExtraChannels(Photo photo, TiffDirectory tags)
    {
        IEnumerable<ushort> extras = photo.ExtraChannels.Select(_ => Unspecified);
        tags.Entries[TiffTag.ExtraSamples] = TiffEntry.Shorts([.. photo.HasAlpha ? extras.Prepend(StraightAlpha) : extras]);
        if (photo.Channels == 1)
            tags.Entries[TiffTag.Photometric] = TiffEntry.Shorts(1);
    }

    public Image Open(Stream file, Enums.FailOn failOn)
    {
        try
        {
            Stream shown = TiffColours.NeedConverting(tags) ? TiffColours.Disguise(file, tags) : file;
            const Enums.Access Once = Enums.Access.Sequential;
            return Image.TiffloadStream(shown, page, subifd: subPicture, unlimited: isBounded, access: Once, failOn: failOn);
        }
        catch (VipsException fault) when (isBounded && Area > 0 && Lengths.Any())
        {
            // Opening reads only the directory, and that is whole.
            throw new RestoreException($"The TIFF file is of a kind that cannot be read ({Vips.Cause(fault)}). {Remedy}", fault);
        }
    }

    /// <summary>What was opened, with its colours as they are meant.</summary>
    public Image Interpret(Image stored, PhotoMetadata metadata) =>
        TiffColours.NeedConverting(tags) && Samples.AreUsual(stored) ? TiffColours.ToRgb(stored, tags, metadata) : stored.Copy();

    /// <summary>The number of colour bands, and which later band is the opacity, if any.</summary>
    public (int Colours, int? Alpha) Bands(Image decoded)
    {
        long[] declared = [.. tags.Numbers(TiffTag.ExtraSamples).Take(decoded.Bands - 1)];
        (int colours, int? alpha) = Samples.UsualBands(decoded);
        int rest = decoded.Bands - declared.Length;
        if (declared.Length > 0 && (rest is 1 or 3 || rest == colours))
            return (rest, Array.FindIndex(declared, kind => kind != Unspecified) is >= 0 and var at ? rest + at : null);

        // Some programs declare nothing. Opacity is then told from infrared by being mostly full or nil.
        if (alpha is not { } band)
            return (colours, null);
        using Image plane = decoded[band];
        return (colours, Samples.ShareAtEnds(plane) > 0.5 ? band : null);
    }

    private static IEnumerable<TiffPicture> Pictures(TiffReader reader)
    {
        int page = 0;
        for (TiffDirectory? tags = reader.First(); tags is not null; tags = reader.At(tags.Next), page++)
        {
            yield return new TiffPicture(tags, page, -1);
            foreach ((int index, long offset) in tags.Numbers(TiffTag.SubDirectories).Take(MostPictures).Index())
                if (reader.At(offset) is { } below)
                    yield return new TiffPicture(below, page, index);
        }
    }

    private void CheckSamples()
    {
        string? compression = Compression switch
        {
            6 => "old-style JPEG",
            <= 8 or 32766 or 32771 or 32773 or 32809 or 32909 or 32946 or 34676 or 34677 or 50001 => null,
            33003 or 33005 or 34712 => "JPEG 2000",
            34661 => "JBIG",
            34887 => "LERC",
            34925 => "LZMA",
            50000 => "ZSTD",
            50002 or 52546 => "JPEG XL",
            var other => $"method {other}",
        };
        long bits = tags.Number(TiffTag.BitsPerSample) ?? 1,
            samples = tags.Number(TiffTag.SamplesPerPixel) ?? 1;
        string? obstacle =
            compression is not null ? $"is compressed with {compression}"
            : bits is not (1 or 2 or 4 or 8 or 16 or 32) || (bits < 8 && samples > 1) ? $"has {bits}-bit samples"
            : tags[TiffTag.TileLengths] is not null && tags.Number(TiffTag.PlanarConfiguration) == 2 && samples > 1
                ? "keeps its tiles in separate planes"
            : Photometric is 8 or 9 or 10 && !TiffColours.NeedConverting(tags) ? "holds an unusual kind of Lab"
            : null;
        if (obstacle is not null)
            throw new RestoreException($"The TIFF file {obstacle}, which cannot be read. {Remedy}");
    }
}
