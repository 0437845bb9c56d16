using System.CommandLine;

namespace PatchRestore.Cli;

/// <summary>
/// What the commands that turn photos into photos share: their files, their settings, and going on after a bad file.
/// </summary>
internal abstract class PhotoCommand : Command
{
    private readonly Argument<string[]> inputs = new("IN")
    {
        Description = $"Photos ({PhotoFormat.Names}), or a folder of them",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The file to write, in the format of its extension; for several photos, a folder",
        HelpName = "OUT",
        Required = true,
    };

    private readonly Option<bool> adapt = new("--adapt")
    {
        Description = "Adapt to the image: slower and better",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<bool> noAdapt = new("--no-adapt")
    {
        Description = "Do not adapt to the image",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string> adaptOnly = new("--adapt-only") { Description = "Take just one of the two steps of --adapt" };
    private readonly Option<string> dictionary = new("--dictionary")
    {
        Description = "A file from 'learn', or dct",
        HelpName = "FILE",
    };
    private readonly NumberOption<int> quality = new(
        "--quality",
        "1-100",
        1,
        100,
        "For JPEG and WebP (default: the source's when mending spots, otherwise 95 and lossless)"
    );
    private readonly NumberOption<int> threads = new(
        "--threads",
        "COUNT",
        1,
        1024,
        "The most threads to use (default: all cores)"
    );

    protected PhotoCommand(string name, string description, Terminal terminal, CancellationToken cancellation)
        : base(name, description)
    {
        (Terminal, Cancellation) = (terminal, cancellation);
        adaptOnly.AcceptOnlyFromAmong("dictionary", "patches");
        Arguments.Add(inputs);
        Add(output, adapt, noAdapt, adaptOnly, dictionary, quality, threads);
        Validators.Add(result =>
        {
            if (new Option[] { adapt, noAdapt, adaptOnly }.Count(option => result.GetResult(option) is { Implicit: false }) > 1)
                result.AddError("Give only one of --adapt, --no-adapt and --adapt-only.");
            if (
                result
                    .GetResult(inputs)
                    ?.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is
                { } unknown
            )
                result.AddError($"'{unknown.Value}' is not an option of {name}. See --help.");
        });
        SetAction(Run);
    }

    /// <summary>Restores one photo, named by its path.</summary>
    protected delegate Outcome Restore(Photo photo, string path);

    protected Terminal Terminal { get; }

    protected CancellationToken Cancellation { get; }

    /// <summary>Whether a JPEG or WebP is compressed as its source was. That suits a command that leaves most pixels.</summary>
    protected virtual bool FollowsSourceQuality => false;

    /// <summary>Reads and checks whatever all the photos share, and declares its other files to the batch.</summary>
    protected abstract Restore Prepare(ParseResult parsed, Batch batch);

    protected void Add(params Option[] options) => Array.ForEach(options, Options.Add);

    protected TOptions WithSharedSettings<TOptions>(ParseResult parsed, TOptions options)
        where TOptions : RestoreOptions =>
        (TOptions)(
            (RestoreOptions)options with
            {
                Threads = parsed.GetValue(threads) ?? options.Threads,
                Dictionary = parsed.GetValue(dictionary) switch
                {
                    null => options.Dictionary,
                    "dct" => PatchDictionary.Dct,
                    string path => InputFile.Read(path, PatchDictionary.Load),
                },
                Adaptation = parsed.GetValue(adaptOnly) switch
                {
                    "dictionary" => Adaptation.Dictionary,
                    "patches" => Adaptation.SimilarPatches,
                    _ => parsed.GetValue(adapt) ? Adaptation.Full
                    : parsed.GetValue(noAdapt) ? Adaptation.None
                    : options.Adaptation,
                },
            }
        );

    private int Run(ParseResult parsed)
    {
        var batch = new Batch(parsed.GetRequiredValue(inputs), parsed.GetRequiredValue(output));
        if (parsed.GetValue(dictionary) is { } path and not "dct")
            batch.AlsoReads(path, "the dictionary");
        Restore restore = Prepare(parsed, batch);
        IReadOnlyList<string> namesakes = batch.Settle();
        foreach (string folder in parsed.GetRequiredValue(inputs).Where(Directory.Exists))
            if (Batch.PassedOver(folder) is { } note)
                Terminal.Note($"{folder}: {note}");
        foreach (string input in namesakes)
            Terminal.Error($"{input} is left out, because another photo of the same name goes to {batch.OutputFor(input)}.");
        int failures = namesakes.Count;
        foreach (string input in batch.Inputs.Except(namesakes))
        {
            try
            {
                Process(input, batch, restore, parsed.GetValue(quality));
            }
            catch (Exception fault) when (Terminal.IsExpected(fault))
            {
                Terminal.Error(fault, batch.Inputs.Count > 1 ? input : null);
                failures++;
            }
        }
        if (failures > 0 && batch.Inputs.Count > 1)
            Terminal.Error($"{failures} of {batch.Inputs.Count} photos failed.");
        return failures == 0 ? Program.Success : Program.Failure;
    }

    private void Process(string input, Batch batch, Restore restore, int? chosenQuality)
    {
        Cancellation.ThrowIfCancellationRequested();
        var task = new PhotoTask(input, batch);
        if (task.Photo.Metadata.Damage is { } damage)
            Terminal.Warning($"{input} is damaged ({damage}), so parts of it may be shifted, discoloured or missing.");
        Outcome outcome = restore(task.Photo, input);
        Photo? restored = outcome.Restoration is { } restoration ? Solve(restoration, task.Photo, input) : null;
        foreach (string warning in task.Write(restored, CompressionFor, outcome.WriteSideFile, Cancellation))
            Terminal.Warning(warning);

        Compression CompressionFor(PhotoFormat format) =>
            chosenQuality is null && FollowsSourceQuality
                ? Compression.Like(task.Photo, format, Cancellation)
                : Compression.Chosen(chosenQuality, format);
    }

    /// <summary>Null if the restoration has a reason to leave the photo alone.</summary>
    private Photo? Solve(Restoration restoration, Photo photo, string path)
    {
        Assessment assessment;
        Photo? restored;
        using (ProgressBar? progress = Terminal.StartProgress(Path.GetFileName(path)))
        {
            assessment = restoration.Assess(progress, Cancellation);
            restored = assessment is { LeavesUnchanged: true, Notices.Count: > 0 } ? null : photo.Clone();
            if (restored is not null)
                restoration.Stream(restored.Write, progress, Cancellation);
        }
        foreach (string notice in assessment.Notices)
            Terminal.Note($"{path}: {notice}");
        return restored;
    }
}
