using System.CommandLine;

namespace PatchRestore.Cli;

/// <summary>A command that recovers with a dictionary, and can adapt to the image.</summary>
internal abstract class RecoveryCommand : PhotoCommand
{
    private readonly Option<bool> adapt = new("--adapt")
    {
        Description = "Adapt to the image: several times slower, and often cleaner",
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

    protected RecoveryCommand(string name, string description, Terminal terminal, CancellationToken cancellation)
        : base(name, description, terminal, cancellation)
    {
        adaptOnly.AcceptOnlyFromAmong("dictionary", "patches");
        Add(adapt, noAdapt, adaptOnly, dictionary);
        Validators.Add(result =>
        {
            if (new Option[] { adapt, noAdapt, adaptOnly }.Count(option => result.GetResult(option) is { Implicit: false }) > 1)
                result.AddError("Give only one of --adapt, --no-adapt and --adapt-only.");
        });
    }

    protected sealed override void DeclareFiles(ParseResult parsed, Batch batch)
    {
        if (parsed.GetValue(dictionary) is { } path and not "dct")
            batch.AlsoReads(path, "the dictionary");
    }

    protected TOptions WithSharedSettings<TOptions>(ParseResult parsed, TOptions options)
        where TOptions : RestoreOptions =>
        (TOptions)(
            (RestoreOptions)options with
            {
                Threads = Threads(parsed),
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
}
