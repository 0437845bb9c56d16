using System.CommandLine;

namespace PatchRestore.Cli;

internal sealed class LearnCommand : Command
{
    private static readonly LearningOptions Defaults = new();

    private readonly Argument<string> folder = new("FOLDER") { Description = "Sharp, clean photos of the kind you restore" };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The file to write",
        HelpName = "DICTIONARY",
        Required = true,
    };
    private readonly Option<string> picture = new("--picture")
    {
        Description = "Also write a picture of the atoms",
        HelpName = "FILE",
    };
    private readonly NumberOption<int> seed = new(
        "--seed",
        "NUMBER",
        0,
        int.MaxValue,
        $"Decides the patches and the start (default {Defaults.Seed})"
    );
    private readonly NumberOption<int> atoms = new(
        "--atoms",
        "COUNT",
        1,
        Limits.Atoms,
        $"Atoms besides the constant one (default {Defaults.Atoms})"
    );
    private readonly NumberOption<int> patches = new(
        "--patches",
        "COUNT",
        1,
        1_000_000,
        $"Patches to learn from (default {Defaults.Patches})"
    );
    private readonly NumberOption<int> iterations = new(
        "--iterations",
        "COUNT",
        1,
        100_000,
        $"The most iterations (default {Defaults.Iterations})"
    );

    public LearnCommand(Terminal terminal, CancellationToken cancellation)
        : base("learn", "Learn a dictionary from a folder of photos.")
    {
        Arguments.Add(folder);
        Array.ForEach<Option>([output, picture, seed, atoms, patches, iterations], Options.Add);
        SetAction(parsed => Run(parsed, terminal, cancellation));
    }

    private void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string[] photos = PhotoSearch.In(parsed.GetRequiredValue(folder));
        var dictionaryFile = new OutputFile(parsed.GetRequiredValue(output));
        OutputFile? pictureFile = parsed.GetValue(picture) is { } name ? new OutputFile(name) : null;
        var ledger = new FileLedger();
        Array.ForEach(photos, photo => ledger.Reads(photo, "the photo"));
        ledger.Writes(dictionaryFile.Name, "the dictionary");
        if (pictureFile is not null)
            ledger.Writes(pictureFile.Name, $"the {PhotoFormat.OfName(pictureFile.Name).Name} picture of the atoms");
        ledger.Check();
        var options = new LearningOptions
        {
            Seed = parsed.GetValue(seed) ?? Defaults.Seed,
            Atoms = parsed.GetValue(atoms) ?? Defaults.Atoms,
            Patches = parsed.GetValue(patches) ?? Defaults.Patches,
            Iterations = parsed.GetValue(iterations) ?? Defaults.Iterations,
        };

        using ProgressBar? progress = terminal.StartProgress("Learning");
        var dictionary = PatchDictionary.Learn(
            Array.ConvertAll<string, Func<IImageSource>>(photos, path => () => PhotoReader.Read(path)),
            options,
            progress,
            cancellation
        );
        List<(OutputFile, Action<Stream>)> outputs = [(dictionaryFile, dictionary.Save)];
        if (pictureFile is not null)
            outputs.Add((pictureFile, file => PhotoWriter.Write(dictionary.ToPicture(), isDeep: false, pictureFile.Name, file)));
        OutputFile.WriteTogether(outputs, cancellation);
    }
}
