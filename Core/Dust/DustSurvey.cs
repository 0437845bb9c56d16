using PatchRestore.Camera;
using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>All that is measured on a part of a photo. The sensitivity and the kind only choose from it.</summary>
internal sealed class DustSurvey
{
    /// <summary>The widest mark that the network knows, in pixels. Wider ones are looked for in a reduced photo.</summary>
    private const int Reach = 28;

    /// <param name="photo">The picture.</param>
    /// <param name="area">The part to look at.</param>
    /// <param name="sizes">How many sizes of it to look at, each a third of the one before.</param>
    /// <param name="job">The threads to use.</param>
    public DustSurvey(IImageSource photo, Region area, int sizes, Job job)
    {
        var sample = new PhotoSample(photo, job);
        var view = ScanView.Of(photo, sample);
        (Frame, Area, White) = (view.Frame, area, 1 / view.Gain);
        int[] scales = [1, 3, 9];
        Candidates = [.. OddsMap.Candidates(scales[..sizes].Select(scale => view with { Scale = scale }), area, job)];
        job.For(Candidates.Length, index =>
        {
            Candidate mark = Candidates[index];
            mark.Odds += MarkBackground.Evidence(mark, photo);
            mark.Contrast = mark.IsDoubtful ? 0 : view.Gain * MarkBackground.Contrast(mark, photo);
        });
        Candidate[] points = [.. Candidates.Where(mark => mark is { IsBright: true, IsDoubtful: false, Scale: 1 })];
        IsStarry = NightSky.Explains(points, view, area, job);
        IsPage = PaperPage.Explains(Candidates, sample, job);
        Scratches = IsPage ? [] : ScratchSearch.Find(view, area, job); // Rows of type make lines from edge to edge.
    }

    public Region Frame { get; }

    public Region Area { get; }

    /// <summary>The photo's value for white, which is under 1 where few bits fill a deep file.</summary>
    public float White { get; }

    public Candidate[] Candidates { get; }

    public TransportScratch[] Scratches { get; }

    /// <summary>Whether the bright candidates look like stars.</summary>
    public bool IsStarry { get; }

    /// <summary>Whether the picture is ink on paper.</summary>
    public bool IsPage { get; }

    public static int SizesFor(int widestMark) => widestMark > 3 * Reach ? 3 : widestMark > Reach ? 2 : 1;
}
