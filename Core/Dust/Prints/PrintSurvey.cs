using PatchRestore.Execution;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Prints;

/// <summary>
/// The cracks and the sensor spots that a photo may have. They are sought and measured in a reduced picture, so that a print is
/// the same print at any size of scan.
/// </summary>
internal sealed class PrintSurvey
{
    /// <summary>The longer side of that picture, at most.</summary>
    private const double Length = 800;

    private PrintSurvey(Suspect[] suspects) => Suspects = suspects;

    public Suspect[] Suspects { get; }

    /// <param name="view">The photo at full size.</param>
    /// <param name="area">The part to look at.</param>
    /// <param name="job">The threads to use.</param>
    public static PrintSurvey Of(ScanView view, Region area, Job job)
    {
        view = view with { Scale = Math.Max(1, Math.Max(view.Photo.Width, view.Photo.Height) / Length) };
        Region cells = view.CellsOf(area);
        if (cells.IsEmpty)
            return new([]);
        var reduced = new ScanView(Reduced(view, job), Gain: 1, Scale: 1);
        Stretch[] stretches =
        [
            .. from whole in OddsMap.Blobs(MarkNetwork.Print, [reduced], cells, job)
            from piece in whole.Pieces(PrintEvidence.Block)
            select new Stretch(piece.AsCandidate(), piece.Peak, whole),
        ];
        var evidence = new PrintEvidence(reduced.Read(reduced.Frame, null, job.Cancellation), cells, stretches);
        return new(job.Map(stretches, stretch =>
            new Suspect(stretch.Mark.At(view.Scale), evidence.Contrast(stretch) > 0, evidence.Of(stretch))
        ));
    }

    /// <summary>
    /// The fitted decision, for the candidates that the settings allow. It gives the log odds that mending one gains more than it
    /// harms, and those of its being damage. Training/print_decision.py fits it.
    /// </summary>
    public IEnumerable<MarkVerdict> Judge(DustOptions options) =>
        from suspect in Suspects
        where options.Kind == DustKind.Auto || options.Names(suspect.IsBright)
        where suspect.Mark.Width <= (options.MaxSize ?? int.MaxValue)
        let odds = DenseNetwork.Bundled("print-decision").Run([.. suspect.Evidence, options.Within is null ? 0 : 1])
        select new MarkVerdict(suspect.Mark, odds[0] + options.Leeway > 0, MarkVerdict.ChanceAt(odds[1]));

    private static Raster Reduced(ScanView view, Job job)
    {
        var reduced = new Raster(view.Frame.Width, view.Frame.Height, channels: 3);
        job.ForRuns(reduced.Height, PrintEvidence.Block, (top, rows) =>
        {
            Matrix[] rgb = view.Read(new(0, top, reduced.Width, rows), null, job.Cancellation);
            for (int channel = 0; channel < rgb.Length; channel++)
                rgb[channel].CopyTo(reduced.Plane(channel).Slice(top * reduced.Width, rows * reduced.Width));
        });
        return reduced;
    }

    /// <summary>A candidate, whether it is brighter than its surroundings, and what the decision is told of it.</summary>
    internal sealed record Suspect(Candidate Mark, bool IsBright, float[] Evidence);
}
