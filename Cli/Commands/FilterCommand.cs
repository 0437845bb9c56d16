using System.CommandLine;

namespace PatchRestore.Cli;

/// <summary>A command that changes every pixel.</summary>
internal abstract class FilterCommand : RecoveryCommand
{
    private readonly NumberOption<double> noise = new(
        "--noise",
        "LEVEL",
        0,
        255,
        "The noise's standard deviation in 8-bit grey levels (default: estimated)"
    );

    private readonly NumberOption<double> strength = StrengthOption();

    protected FilterCommand(string name, string description, Terminal terminal, CancellationToken cancellation)
        : base(name, description, terminal, cancellation) => Add(noise, strength);

    protected TOptions WithFilterSettings<TOptions>(ParseResult parsed, TOptions options)
        where TOptions : FilterOptions =>
        (TOptions)(
            WithSharedSettings<FilterOptions>(parsed, options) with
            {
                Noise = parsed.GetValue(noise),
                Strength = parsed.GetValue(strength) ?? options.Strength,
            }
        );
}
