using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Thin;

/// <summary>A thin part of a mask and its surroundings, in opponent colours, as it passes from stage to stage.</summary>
internal sealed class ThinHole
{
    /// <summary>How far around it the photo is read: the reach of the search for similar patches, and one patch more.</summary>
    private const int Margin = PatchPredictor.Radius + SimilarPatchFill.LargestSide;

    /// <summary>Starts with a membrane stretched over the unknown pixels.</summary>
    public ThinHole(IImageSource photo, HoleLayout layout, Region part, SourceChoice source, Workspace workspace, Job job)
    {
        Region seen = part.Grow(Margin).Intersect(layout.Mask.Frame);
        Canvas = new Canvas(photo, seen.Grow(PatchDictionary.Side), seen, layout.Mask, workspace);
        if (source.IsRestricted)
        {
            Matrix distances = Distances.To(layout.Mask.Read(Canvas.Place, workspace), 1, job.Cancellation);
            Vectors.Multiply(Canvas.Known.All, distances.Map(far => far > SourceChoice.Context ? 0 : 1).All, Canvas.Known.All);
        }
        (Part, Needed, Settled) = (part, layout.Thin.Read(Canvas.Place, workspace), Canvas.Known);
        SmoothFill.Apply(Canvas.Colours, Canvas.Known, job);
        float brightest = Canvas.Colours.Max(channel => channel.Greatest());
        Fill = new Fill(Canvas.Place, Canvas.Colours, Canvas.Known, Fill.GainFor(brightest));
        Canvas.Amplify(Fill.Gain);
        Canvas.Colours.ToOpponent();
    }

    /// <summary>Where it lies in the photo.</summary>
    public Region Part { get; }

    public Canvas Canvas { get; }

    /// <summary>1 at the pixels of the canvas that are still to be solved for.</summary>
    public Matrix Needed { get; }

    /// <summary>1 at the pixels of the canvas that recovery must keep: the known ones, and lines that were drawn.</summary>
    public Matrix Settled { get; set; }

    /// <summary>The canvas as it stands.</summary>
    public Fill Fill { get; }

    /// <summary>The part's pixels, as they were read.</summary>
    public Raster Original => Canvas.Original.Read(Part.Within(Canvas.Seen));
}
