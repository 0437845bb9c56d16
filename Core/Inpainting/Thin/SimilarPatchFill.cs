using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using PatchRestore.Solving.Similarity;

namespace PatchRestore.Inpainting.Thin;

/// <summary>
/// Improves a fill from the picture's own similar patches: every patch that lies over a hole predicts its missing pixels, and the
/// predictions are averaged. Large patches settle the structure, and then smaller ones the detail.
/// </summary>
internal static class SimilarPatchFill
{
    public const int LargestSide = 12;

    private const int GroupSize = 224;
    private const int SmallestGroup = 8;

    /// <summary>The handicap of a patch that lies wholly in a hole, and so is weaker evidence.</summary>
    private const float Handicap = 0.1f;

    /// <summary>A stride is at most half a side, so that the patches' middles cover every pixel.</summary>
    private static readonly (int Side, int Stride)[] ThoroughPasses = [(LargestSide, 5), (8, 3)],
        QuickPasses = [(LargestSide, 6)];

    /// <summary>Refills the unknown pixels around the needed ones.</summary>
    public static void Apply(ThinHole hole, bool isQuick, Job job)
    {
        (Canvas canvas, Region seen) = (hole.Canvas, hole.Canvas.Seen);
        Planes image = canvas.Cut(canvas.Colours, seen);
        (Matrix known, Matrix needed) = (canvas.Cut(canvas.Known, seen), canvas.Cut(hole.Needed, seen));
        (int, int)[] passes = isQuick ? QuickPasses : ThoroughPasses;
        Job each = job.Part(1.0 / passes.Length);
        foreach ((int side, int stride) in passes)
            canvas.WithScratchMemory(() => Pass(image, known, References(known, needed, side, stride), side, each));
        for (int channel = 0; channel < image.Length; channel++)
            canvas.Paste(image[channel], seen, canvas.Colours[channel]);
    }

    private static List<(int X, int Y)> References(Matrix known, Matrix needed, int side, int stride)
    {
        List<(int X, int Y)> references = [];
        if (PatchSearch.FewestCandidates(known, side, PatchPredictor.Radius) <= SmallestGroup)
            return references;
        int[] columns = PatchSearch.Starts(known.Columns, 0, side, stride);
        foreach (int y in PatchSearch.Starts(known.Rows, 0, side, stride))
        {
            foreach (int x in columns)
            {
                // Votes from a patch's rim count for little. Away from the frame, another patch has those pixels in its middle.
                int rim = x == 0 || y == 0 || x + side == known.Columns || y + side == known.Rows ? 0 : side / 4;
                if (needed.HasAny(y + rim, x + rim, side - 2 * rim) && known.HasAny(y, x, side))
                    references.Add((x, y));
            }
        }
        return references;
    }

    private static void Pass(Planes image, Matrix known, List<(int X, int Y)> references, int side, Job job)
    {
        if (references.Count == 0)
        {
            job.Advance(1);
            return;
        }
        Matrix handicaps = Resampling
            .BoxMean(known.Map(value => Handicap * (1 - value)), side / 2)
            .Crop(side / 2, side / 2, known.Rows - side + 1, known.Columns - side + 1)
            .Embed(0, 0, known.Rows, known.Columns);
        int groupSize = Math.Min(GroupSize, PatchSearch.FewestCandidates(known, side, PatchPredictor.Radius) - 1);

        // Votes are kept apart and summed in order, so that the number of threads cannot change the rounding.
        Matrix votes = known.Blank(references.Count, (1 + image.Length) * side * side);
        job.For(
            references.Count,
            () => new PatchPredictor(image, known, handicaps, side, groupSize),
            (index, predictor) =>
            {
                predictor.Vote(references[index].X, references[index].Y, votes.Row(index));
                job.Advance(1.0 / references.Count);
            }
        );

        var sums = new Matrix[1 + image.Length];
        job.For(sums.Length, part => sums[part] = Sum(votes, part, references, side, known.Blank()));
        job.For(image.Length, channel => Divide(sums[1 + channel], sums[0], image[channel]));
    }

    [MethodImpl(Compile.Hot)]
    private static Matrix Sum(Matrix votes, int part, List<(int X, int Y)> references, int side, Matrix sum)
    {
        for (int index = 0; index < references.Count; index++)
        {
            (int left, int top) = references[index];
            for (int y = 0; y < side; y++)
            {
                Span<float> vote = votes.Row(index).Slice((part * side + y) * side, side),
                    row = sum.Row(top + y).Slice(left, side);
                for (int x = 0; x < row.Length; x++)
                    row[x] += vote[x];
            }
        }
        return sum;
    }

    [MethodImpl(Compile.Hot)]
    private static void Divide(Matrix sums, Matrix weights, Matrix channel)
    {
        for (int y = 0; y < channel.Rows; y++)
            for (int x = 0; x < channel.Columns; x++)
                if (weights[y, x] > 0)
                    channel[y, x] = sums[y, x] / weights[y, x];
    }
}
