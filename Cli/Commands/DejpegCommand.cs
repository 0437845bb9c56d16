using System.CommandLine;

namespace PatchRestore.Cli;

internal sealed class DejpegCommand : PhotoCommand
{
    private readonly NumberOption<double> strength = StrengthOption();

    public DejpegCommand(Terminal terminal, CancellationToken cancellation)
        : base("dejpeg", "Remove the blocks, ringing and banding of JPEG compression.", terminal, cancellation) => Add(strength);

    protected override Restore Prepare(ParseResult parsed, Batch batch)
    {
        var options = new JpegOptions { Threads = Threads(parsed) };
        options = options with { Strength = parsed.GetValue(strength) ?? options.Strength };
        return (photo, _) => new Outcome(Restorer.RepairJpeg(photo, options));
    }
}
