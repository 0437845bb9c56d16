using PatchRestore.Camera;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>The dust that a part of a photo may have. The sensitivity and the kind only choose from it.</summary>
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
        (View, Area) = (ScanView.Of(photo, sample), area);
        ScanView shown = LinearNegative.Explains(sample) ? new(new LinearNegative(photo, View.Gain), Gain: 1, Scale: 1) : View;
        IEnumerable<ScanView> views = Enumerable.Range(0, sizes).Select(size => shown with { Scale = Math.Pow(3, size) });
        Candidates = job.Map([.. OddsMap.Blobs(MarkNetwork.Dust, views, area, job)], blob => blob.AsCandidate());
        job.For(Candidates.Length, index =>
        {
            Candidate mark = Candidates[index];
            mark.Odds += MarkBackground.Evidence(mark, shown.Photo);
            mark.Contrast = mark.IsDoubtful ? 0 : shown.Gain * MarkBackground.Contrast(mark, shown.Photo);
        });
        Candidate[] points = [.. Candidates.Where(mark => mark is { IsBrightDust: true, IsDoubtful: false, Scale: 1 })];
        IsStarry = NightSky.Explains(points, shown, area, job);
        IsPage = PaperPage.Explains(Candidates, sample, job);
    }

    /// <summary>At full size.</summary>
    public ScanView View { get; }

    public Region Area { get; }

    public Candidate[] Candidates { get; }

    /// <summary>Whether the bright candidates look like stars.</summary>
    public bool IsStarry { get; }

    /// <summary>Whether the picture is ink on paper.</summary>
    public bool IsPage { get; }

    public static int SizesFor(int widestMark) => widestMark > 3 * Reach ? 3 : widestMark > Reach ? 2 : 1;
}
