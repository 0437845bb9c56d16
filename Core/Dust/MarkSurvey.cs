using PatchRestore.Dust.Decision;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>The candidates that one network sees in a part of a photo. The settings only choose from them.</summary>
internal sealed record MarkSurvey(MarkNetwork Network, Suspect[] Suspects)
{
    /// <summary>The widest dust that the network knows, in pixels. Wider marks are looked for in a reduced photo.</summary>
    private const int Reach = 28;

    /// <summary>How many sizes of the photo to look at for dust, each a third of the one before.</summary>
    public static int SizesFor(int widestMark) => widestMark > 3 * Reach ? 3 : widestMark > Reach ? 2 : 1;

    public static MarkSurvey OfDust(Overview photo, Region area, int sizes, Job job)
    {
        ScanView[] views = [.. Enumerable.Range(0, sizes).Select(size => photo.Shown with { Scale = Math.Pow(3, size) })];
        return Of(MarkNetwork.Dust, views, area, photo, enlargement: 1, job);
    }

    public static MarkSurvey OfCracksAndSpots(Overview photo, Region area, Job job) =>
        Of(MarkNetwork.Print, [photo.Reduced], photo.Reduction.CellsOf(area), photo, photo.Reduction.Scale, job);

    /// <summary>The verdicts on the candidates that the settings allow.</summary>
    public MarkVerdict[] Judge(DustOptions options, int maxSize, Job job) =>
        MarkDecision.On(
            Array.FindAll(Suspects, suspect => suspect.Mark.Width <= maxSize && options.Allows(suspect.IsBright)),
            Network,
            options,
            job
        );

    /// <summary>The area is in the pixels of the views' picture, and the photo is larger than that by the enlargement.</summary>
    private static MarkSurvey Of(MarkNetwork network, ScanView[] views, Region area, Overview photo, double enlargement, Job job)
    {
        (Blob Whole, Blob Piece)[] pieces =
        [
            .. from whole in OddsMap.Blobs(network, views, area, job)
            from piece in whole.Pieces(MarkEvidence.Block)
            select (whole, piece),
        ];
        Stretch[] stretches = [.. job.Map(pieces, Measure).OfType<Stretch>()];

        // A mark that shows at two sizes counts once in the sums, at the finest that has any of its kind.
        Dictionary<MarkKind, Stretch[]> kinds = stretches
            .GroupBy(stretch => stretch.Mark.Kind)
            .ToDictionary(kind => kind.Key, kind => kind.GroupBy(it => it.Mark.Scale).MinBy(size => size.Key)!.ToArray());
        Stretch[] counted = [.. kinds.Values.SelectMany(kind => kind)];
        var marks = new MarkEvidence(counted, area);
        Dictionary<MarkKind, PhotoEvidence> photos = kinds.ToDictionary(
            kind => kind.Key,
            kind => PhotoEvidence.Of(kind.Value, Besides(kind.Key), area, views[0].Frame, photo.Scene)
        );
        return new(network, job.Map(stretches, stretch =>
            new Suspect(stretch.Mark.Enlarged(enlargement), stretch.IsBright, marks.Of(stretch), photos[stretch.Mark.Kind])
        ));

        Stretch[] Besides(MarkKind kind) => Array.FindAll(counted, stretch => stretch.Mark.Kind != kind);

        // What is fine in a reduced view has been seen better at the size before.
        Stretch? Measure((Blob Whole, Blob Piece) found) =>
            found.Piece.AsCandidate() is var mark && (mark.Scale == 1 || mark.Thickness > 2)
                ? Stretch.Of(mark, found.Piece.Peak, found.Whole, views[0], photo.Scene, enlargement / photo.Reduction.Scale, job)
                : null;
    }
}
