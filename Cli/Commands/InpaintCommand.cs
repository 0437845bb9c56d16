using System.CommandLine;
using System.Globalization;

namespace PatchRestore.Cli;

internal sealed class InpaintCommand : RecoveryCommand
{
    private static readonly string[] Directions = ["all-around", "sides", "above-and-below", "left", "right", "above", "below"];
    private static readonly string Choices = string.Join(", ", Directions);

    private readonly Option<string> maskPath = new("--mask")
    {
        Description =
            "A picture in which white, or paint on a transparent layer, marks what to fill; or a folder of them, named "
            + "like the photos. Without it, the transparent pixels are filled",
        HelpName = "MASK",
    };

    private readonly Option<bool> invert = new("--invert-mask") { Description = "Fill what the mask does not mark" };
    private readonly NumberOption<int> grow = new("--grow", "PIXELS", 0, 1000, "Widen the mask, to take in halos and shadows");
    private readonly NumberOption<int> seed = new("--seed", "NUMBER", 0, int.MaxValue, "Try another fill for wide holes");
    private readonly NumberOption<double> grain = new(
        "--grain",
        "PERCENT",
        0,
        200,
        "How much of the surroundings' grain a fill is given. The default, 100, matches them"
    );

    private readonly Option<string> takeFrom = new("--take-from")
    {
        Description =
            $"Where a wide hole's texture comes from: {Choices}, or around the pixel X,Y, counted from the top left "
            + "(default: all-around)",
        HelpName = "WHERE",
    };

    private readonly NumberOption<int> distance = new(
        "--distance",
        "PIXELS",
        InpaintOptions.LeastSourceDistance,
        100_000,
        "How far from the hole, or from X,Y, it may come from (default: by the hole's size)"
    );

    private readonly Option<string> sourcePath = new("--source")
    {
        Description = "A mask of the only pixels that it may come from, or a folder of them, as for --mask",
        HelpName = "MASK",
    };

    public InpaintCommand(Terminal terminal, CancellationToken cancellation)
        : base("inpaint", "Fill scratches, spots and objects from their surroundings. Adapts by default.", terminal, cancellation)
    {
        takeFrom.CompletionSources.Add(Directions);
        takeFrom.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var where }] && !Directions.Contains(where) && Point(where) is null)
                result.AddError($"--take-from must be {Choices}, or a pixel such as 120,80, not '{where}'.");
        });
        Add(maskPath, invert, grow, seed, grain, takeFrom, distance, sourcePath);
        Validators.Add(result =>
        {
            if (result.GetResult(invert) is { Implicit: false } && result.GetResult(maskPath) is null)
                result.AddError("--invert-mask needs --mask.");
        });
    }

    protected override bool FollowsSourceQuality => true;

    protected override Restore Prepare(ParseResult parsed, Batch batch)
    {
        InpaintOptions options = WithSharedSettings(parsed, new InpaintOptions());
        options = options with { Seed = parsed.GetValue(seed) ?? options.Seed, Grain = parsed.GetValue(grain) ?? options.Grain };
        Rehearsal.Start(options, (scrap, brief) => Restorer.Inpaint(scrap, Rehearsal.Speck(), brief));
        options = options with
        {
            TakeFrom = parsed.GetValue(takeFrom) is { } name && Directions.Contains(name)
                ? Enum.Parse<SourceDirection>(name.Replace("-", "", StringComparison.Ordinal), ignoreCase: true)
                : options.TakeFrom,
            SourcePoint = Point(parsed.GetValue(takeFrom)),
            SourceDistance = parsed.GetValue(distance),
        };
        string remedy = parsed.GetValue(invert) ? "drop --invert-mask" : "add --invert-mask";
        MaskFiles? given = MaskFiles.Open(parsed.GetValue(maskPath), "the mask", batch),
            sources = MaskFiles.Open(parsed.GetValue(sourcePath), "the source", batch);

        return (photo, path) =>
        {
            Mask mask = given?.For(path) ?? Transparency(photo, path);
            if (parsed.GetValue(invert))
                mask = mask.Invert();
            Restoration restoration = Restorer.Inpaint(
                photo,
                parsed.GetValue(grow) is { } pixels ? mask.Grow(pixels) : mask,
                options with { Source = sources?.For(path) }
            );
            if (mask.Count == 0)
                Terminal.Warning($"{path}: the mask marks nothing, so the photo is unchanged.");
            else if (given is not null && LooksInverted(mask))
                Terminal.Warning($"{path}: the mask marks most of the photo. If it is inverted, {remedy}.");
            return new Outcome(mask.Count == 0 ? null : restoration);
        };
    }

    private static (int X, int Y)? Point(string? text) =>
        text?.Split(',') is [string across, string down]
        && int.TryParse(across, CultureInfo.InvariantCulture, out int x)
        && int.TryParse(down, CultureInfo.InvariantCulture, out int y)
            ? (x, y)
            : null;

    private static Mask Transparency(Photo photo, string path) =>
        Mask.FromTransparency(photo) is { Count: > 0 } mask
            ? mask
            : throw new RestoreException($"{path} has no transparent pixels to fill. Mark what to fill with --mask.");

    /// <summary>Heavy scattered damage also marks most pixels, but leaves some all along the border.</summary>
    private static bool LooksInverted(Mask mask)
    {
        int border =
            Enumerable.Range(0, mask.Width).Sum(x => (mask[x, 0] ? 1 : 0) + (mask[x, mask.Height - 1] ? 1 : 0))
            + Enumerable.Range(0, mask.Height).Sum(y => (mask[0, y] ? 1 : 0) + (mask[mask.Width - 1, y] ? 1 : 0));
        double share = (double)mask.Count / mask.Width / mask.Height;
        return share > 0.9 || (share > 0.5 && border > 0.8 * 2 * (mask.Width + mask.Height));
    }
}
