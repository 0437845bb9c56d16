using System.CommandLine;
using System.Text;

namespace PatchRestore.Cli;

internal sealed class DeblurCommand : FilterCommand
{
    private const string Forms = "soft, auto, gaussian:SIGMA, disc:RADIUS, motion:LENGTH,ANGLE, box:SIZE";

    private readonly Option<string> kernel = new("--kernel")
    {
        Description = $"The blur: {Forms}, or a text matrix or picture of one point of light. "
            + "soft measures a mild blur, and auto finds a shake",
        HelpName = "K",
        Required = true,
    };

    private readonly Option<bool> linear = new("--linear") { Description = "Deblur in linear light, as a lens blurs" },
        noLinear = new("--no-linear") { Description = "Deblur the stored values (default: decided from the photo)" };

    private readonly Option<bool> noFinish = new("--no-finish")
    {
        Description = "Undo the blur everywhere, without the network that spares sharp parts and removes ripples",
    };

    private readonly Option<string> saveKernel = new("--save-kernel")
    {
        Description = "Also write the kernel, as a picture or as text",
        HelpName = "FILE",
    };

    private readonly NumberOption<int> maxKernel = new(
        "--max-kernel",
        "PIXELS",
        BlurSearchOptions.SmallestSize,
        BlurSearchOptions.LargestSize,
        "The widest blur that --kernel auto looks for"
    );

    public DeblurCommand(Terminal terminal, CancellationToken cancellation)
        : base("deblur", "Undo softness, camera shake, motion or missed focus. Adapts only with --adapt.", terminal, cancellation)
    {
        Add(kernel, linear, noLinear, noFinish, maxKernel, saveKernel);
        Validators.Add(result =>
        {
            if (result.GetValue(linear) && result.GetValue(noLinear))
                result.AddError("Give only one of --linear and --no-linear.");
        });
    }

    protected override Restore Prepare(ParseResult parsed, Batch batch)
    {
        BlurredLight light =
            parsed.GetValue(linear) ? BlurredLight.Linear
            : parsed.GetValue(noLinear) ? BlurredLight.Stored
            : BlurredLight.Auto;
        DeblurOptions options =
            WithFilterSettings(parsed, new DeblurOptions { Light = light, Finish = !parsed.GetValue(noFinish) });
        Rehearsal.Start(options, (scrap, brief) => Restorer.Deblur(scrap, BlurKernel.Box(3), brief));
        string named = parsed.GetRequiredValue(kernel);
        bool isSoft = named.Equals("soft", StringComparison.OrdinalIgnoreCase);
        BlurKernel? given = isSoft ? null : ReadKernel(named, batch);
        var search = new BlurSearchOptions
        {
            Threads = options.Threads,
            MaxSize = parsed.GetValue(maxKernel) ?? BlurSearchOptions.LargestSize,
        };
        batch.AlsoWrites(saveKernel.Name, parsed.GetValue(saveKernel));

        return (photo, path) =>
        {
            DeblurOptions own = options with { ToneCurve = ToneCurve.FromProfile(photo.Metadata.IccProfile) };
            if (isSoft)
                return UndoSoftness(photo, own with { Cache = new() });
            if (given is not null)
                return Saving(given, Restorer.Deblur(photo, given, own));
            BlurFinding blur = Find(photo, path, search with { ToneCurve = own.ToneCurve });
            return blur.Kernel is null
                ? Saving(BlurKernel.Box(1), restoration: null)
                : Saving(blur.Kernel, Restorer.UndoBlur(photo, blur, own));
        };
    }

    private static Outcome Saving(BlurKernel blur, Restoration? restoration) =>
        new(restoration) { WriteSideFile = (name, file) => Save(blur, name, file) };

    /// <summary>Null for auto.</summary>
    private static BlurKernel? ReadKernel(string text, Batch batch)
    {
        if (text.Equals("auto", StringComparison.OrdinalIgnoreCase))
            return null;
        if (!File.Exists(text))
            return BlurKernel.FromDescription(text)
                ?? throw new RestoreException($"The kernel '{text}' is neither a file nor one of {Forms}.");
        batch.AlsoReads(text, "the kernel");
        return InputFile.Read(text, file =>
            PhotoFormat.OfContent(file) is null
                ? BlurKernel.FromText(file)
                : BlurKernel.FromPicture(PhotoReader.Read(file, Limits.CheckKernel))
        );
    }

    private static void Save(BlurKernel blur, string name, Stream file)
    {
        if (PhotoFormat.IsPhotoName(name))
            PhotoWriter.Write(blur.ToPicture(), isDeep: true, name, file);
        else
            file.Write(Encoding.ASCII.GetBytes(blur.ToText()));
    }

    private Outcome UndoSoftness(Photo photo, DeblurOptions options) =>
        Saving(
            Restorer.MeasureSoftness(photo, options, Cancellation).Kernel ?? BlurKernel.Box(1),
            Restorer.UndoSoftness(photo, options)
        );

    private BlurFinding Find(Photo photo, string path, BlurSearchOptions search)
    {
        BlurFinding found;
        using (ProgressBar? progress = Terminal.StartProgress("Finding the blur"))
            found = Restorer.FindBlur(photo, search, progress, Cancellation);
        if (found.Kernel is null)
            Terminal.Note($"{path}: no shake found, so the photo is unchanged. {found.Advice("--kernel soft")}");
        return found;
    }
}
