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
        Arguments.Add(inputs);
        Add(output, quality, threads);
        Validators.Add(result =>
        {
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

    protected static NumberOption<double> StrengthOption() =>
        new("--strength", "PERCENT", 0, 100, "How far to go from the original towards the result (default 100)");

    protected void Add(params Option[] options) => Array.ForEach(options, Options.Add);

    protected int Threads(ParseResult parsed) => parsed.GetValue(threads) ?? Environment.ProcessorCount;

    /// <summary>Declares the files that all commands of a kind read.</summary>
    protected virtual void DeclareFiles(ParseResult parsed, Batch batch) { }

    private int Run(ParseResult parsed)
    {
        var batch = new Batch(parsed.GetRequiredValue(inputs), parsed.GetRequiredValue(output));
        DeclareFiles(parsed, batch);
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

        // The codecs allocate outside the heap, so their memory would come on top of what the solver has left there.
        if (task.Photo.ByteCount > 30_000_000)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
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
