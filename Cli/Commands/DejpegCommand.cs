using System.CommandLine;

namespace PatchRestore.Cli;

internal sealed class DejpegCommand : PhotoCommand
{
    /// <summary>
    /// In grey levels, as at quality 96. Under a finer mean step, even saving at 100 costs what repairing gains.
    /// </summary>
    private const double FinestStep = 5;

    /// <summary>What each point of quality below 100 adds to the mean step of the standard's table.</summary>
    private const double StepPerQuality = 1.15;

    private readonly NumberOption<double> strength = StrengthOption();

    public DejpegCommand(Terminal terminal, CancellationToken cancellation)
        : base("dejpeg", "Remove the blocks, ringing and banding of JPEG compression.", terminal, cancellation) => Add(strength);

    protected override Restore Prepare(ParseResult parsed, Batch batch)
    {
        var options = new JpegOptions { Threads = Threads(parsed) };
        options = options with { Strength = parsed.GetValue(strength) ?? options.Strength };
        return (photo, path) =>
        {
            bool writesJpeg = PhotoFormat.OfName(batch.OutputFor(path)) == PhotoFormat.Jpeg;
            if (!(writesJpeg && MeanStep(photo) < FinestStep) || IsQualityChosen(parsed))
                return new Outcome(Restorer.RepairJpeg(photo, options));
            Terminal.Note(
                $"{path}: its quality is so high that saving it as a JPEG again would cost more than repairing gains, so it is "
                    + "unchanged. Write a PNG to repair it."
            );
            return new Outcome(Restoration: null);
        };
    }

    /// <summary>Steps of a fifth of the source's add a small part of the error that repairing removes.</summary>
    protected override int? JpegQualityFor(Photo source) =>
        MeanStep(source) is { } step ? Math.Max(PhotoWriter.JpegQuality, 100 - (int)(step / 5 / StepPerQuality)) : null;

    private static double? MeanStep(Photo photo) => photo.Metadata.Lossy?.Jpeg?.Steps[0].Average();
}
