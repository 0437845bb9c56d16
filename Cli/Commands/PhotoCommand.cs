using System.CommandLine;
using PatchRestore.Execution;

namespace PatchRestore.Cli;

/// <summary>What the commands that turn photos into photos share: their files, their settings, and their batches.</summary>
internal abstract class PhotoCommand : Command
{
    private const long LargePhoto = 30_000_000;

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
        "For JPEG and WebP (default: the source's when mending spots, otherwise at least 95, and lossless)"
    );
    private readonly NumberOption<int> threads = new(
        "--threads",
        "COUNT",
        1,
        1024,
        "The most threads to use (default: all cores)"
    );

    private readonly Option<bool> recursive = new("--recursive")
    {
        Description = "Enter subfolders, and keep their tree in the output",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<bool> skipExisting = new("--skip-existing")
    {
        Description = "Pass over each photo whose output exists, to resume an interrupted run",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string> reportPage = new("--report")
    {
        Description = "Also write a page that shows each photo before and after",
        HelpName = "FILE.html",
    };

    protected PhotoCommand(string name, string description, Terminal terminal, CancellationToken cancellation)
        : base(name, description)
    {
        (Terminal, Cancellation) = (terminal, cancellation);
        Arguments.Add(inputs);
        Add(output, recursive, skipExisting, reportPage, quality, threads);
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

    /// <summary>The quality to write a JPEG at where none is chosen, or null for the usual one.</summary>
    protected virtual int? JpegQualityFor(Photo source) => null;

    protected bool IsQualityChosen(ParseResult parsed) => parsed.GetValue(quality) is not null;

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
        var batch = new Batch(parsed.GetRequiredValue(inputs), parsed.GetRequiredValue(output), parsed.GetValue(recursive));
        Report? report = parsed.GetValue(reportPage) is { } page ? new(page, batch) : null;
        DeclareFiles(parsed, batch);
        Restore restore = Prepare(parsed, batch);
        batch.Settle(parsed.GetValue(skipExisting));
        report?.Open();
        var run = new BatchRun(batch, report, Terminal, Cancellation);
        return run.Run(input => Process(input, batch, restore, parsed.GetValue(quality))) ? Program.Success : Program.Failure;
    }

    private FinishedPhoto Process(string input, Batch batch, Restore restore, int? chosenQuality)
    {
        IReadOnlyList<string> remarks = Terminal.GatherRemarks();
        var task = new PhotoTask(input, batch);
        if (task.Photo.Metadata.Damage is { } damage)
            Terminal.Warning($"{input} is damaged ({damage}), so parts of it may be shifted, discoloured or missing.");
        (Photo? restored, PhotoReport? done, Action<string, Stream>? writeSideFile) = Solve(restore, task.Photo, input);
        bool mendsSpots = FollowsSourceQuality || (done is { Stages: [var only] } && only == PhotoStage.Dust);

        // The codecs allocate outside the heap, so their memory would come on top of what the solver has left there.
        if (task.Photo.ByteCount > LargePhoto)
        {
            Restorer.ReleaseMemory();
            Heap.Shrink();
        }
        foreach (string warning in task.Write(restored, CompressionFor, writeSideFile, Cancellation))
            Terminal.Warning(warning);
        return new(task.Photo, restored, done?.Summary, remarks);

        Compression CompressionFor(PhotoFormat format) =>
            chosenQuality is null && mendsSpots
                ? Compression.Like(task.Photo, format, Cancellation)
                : Compression.Chosen(chosenQuality ?? (format == PhotoFormat.Jpeg ? JpegQualityFor(task.Photo) : null), format);
    }

    /// <summary>The photo is null if there is a reason to leave it alone. Nothing keeps the restoration alive.</summary>
    private (Photo?, PhotoReport?, Action<string, Stream>?) Solve(Restore restore, Photo photo, string path)
    {
        Outcome outcome = restore(photo, path);
        if (outcome.Restoration is not { } restoration)
            return (null, null, outcome.WriteSideFile);
        Assessment assessment;
        Photo? restored;
        using (ProgressBar? progress = Terminal.StartProgress(Path.GetFileName(path)))
        {
            assessment = restoration.Assess(progress, Cancellation);
            restored = assessment is { LeavesUnchanged: true, Notices.Count: > 0 } ? null : photo.Clone();
            if (restored is not null)
                restoration.Stream(restored.Write, progress, Cancellation);
        }
        PhotoReport? done = outcome.Report?.Invoke();
        foreach (string notice in assessment.Notices.Where(notice => notice != done?.Summary))
            Terminal.Note($"{path}: {notice}");
        return (restored, done, outcome.WriteSideFile);
    }
}
