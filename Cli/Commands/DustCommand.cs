using System.CommandLine;

namespace PatchRestore.Cli;

internal sealed class DustCommand : RecoveryCommand
{
    private readonly NumberOption<double> sensitivity = new(
        "--sensitivity",
        "0-100",
        0,
        100,
        "Higher takes fainter marks, and more of the picture's own detail (default 50)"
    );

    private readonly NumberOption<int> maxSize = new(
        "--max-size",
        "PIXELS",
        1,
        200,
        "The width of the widest mark to take (default: by the photo's size)"
    );

    private readonly Option<string> kind = new("--kind")
    {
        Description = "Bright marks, as on a negative, or dark, as on a slide (default auto: whichever the photo shows)",
    };

    private readonly Option<string> withinPath = new("--within")
    {
        Description = "A rough mask of the damage, or a folder of them. Less certain marks are taken in it, and none outside",
        HelpName = "MASK",
    };

    private readonly Option<bool> noInfrared = new("--no-infrared") { Description = "Ignore a TIFF's infrared channel" };
    private readonly Option<bool> preview = new("--preview") { Description = "Tint what is found, instead of filling it" };
    private readonly Option<string> saveMask = new("--save-mask")
    {
        Description = "Also write what is found, as a mask for 'inpaint'; for several photos, a folder",
        HelpName = "MASK",
    };

    public DustCommand(Terminal terminal, CancellationToken cancellation)
        : base("dust", "Find and mend cracks, scratches, dust and sensor spots.", terminal, cancellation)
    {
        kind.AcceptOnlyFromAmong("auto", "bright", "dark", "both");
        Add(sensitivity, maxSize, kind, withinPath, noInfrared, preview, saveMask);
    }

    protected override bool FollowsSourceQuality => true;

    protected override Restore Prepare(ParseResult parsed, Batch batch)
    {
        DustOptions options = WithSharedSettings(parsed, new DustOptions());
        options = options with
        {
            Sensitivity = parsed.GetValue(sensitivity) ?? options.Sensitivity,
            MaxSize = parsed.GetValue(maxSize),
            Kind = parsed.GetValue(kind) is { } name ? Enum.Parse<DustKind>(name, ignoreCase: true) : options.Kind,
            Preview = parsed.GetValue(preview),
        };
        MaskFiles? within = MaskFiles.Open(parsed.GetValue(withinPath), "the mask", batch);
        batch.AlsoWrites(saveMask.Name, parsed.GetValue(saveMask), suffix: "_mask.png");
        if (batch.SideFileFor(batch.Inputs[0]) is { } maskFile)
            PhotoFormat.OfName(maskFile);

        return (photo, path) =>
        {
            if (options.Preview && FileIdentity.OfPlace(batch.OutputFor(path)) == FileIdentity.OfPlace(path))
                throw new RestoreException($"{path} is not overwritten by a preview. Choose another output.");
            DustOptions own = options with
            {
                Within = within?.For(path),
                Infrared = parsed.GetValue(noInfrared) ? null : photo.Infrared,
                Cache = new(),
            };
            return new Outcome(Restorer.RemoveDust(photo, own))
            {
                WriteSideFile = (name, file) => Write(Restorer.FindDust(photo, own, null, Cancellation), name, file),
            };
        };
    }

    private static void Write(Mask marks, string name, Stream file)
    {
        var picture = new Photo(marks.Width, marks.Height, channels: 1, hasAlpha: false, isDeep: false, new PhotoMetadata());
        for (int y = 0; y < marks.Height; y++)
        {
            Span<byte> row = picture.Row(y);
            for (int x = 0; x < row.Length; x++)
                row[x] = marks[x, y] ? byte.MaxValue : byte.MinValue;
        }
        PhotoWriter.Write(picture, PhotoFormat.OfName(name), null, file);
    }
}
