using PatchRestore.Camera;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>The candidates in a part of a photo, and how each looks. The settings only choose from them.</summary>
internal sealed class DustSurvey
{
    /// <summary>The widest dust that its network knows, in pixels. Wider marks are looked for in a reduced photo.</summary>
    private const int Reach = 28;

    /// <summary>A print is looked at no longer than this, so that it is the same print at any size of scan.</summary>
    private const double PrintLength = 800;

    /// <param name="photo">The picture.</param>
    /// <param name="area">The part to look at.</param>
    /// <param name="sizes">At how many sizes to look for dust, each a third of the one before.</param>
    /// <param name="job">The threads to use.</param>
    public DustSurvey(IImageSource photo, Region area, int sizes, Job job)
    {
        (View, Area) = (ScanView.Of(photo, new PhotoSample(photo, job)), area);
        OddsMap[] maps =
        [
            new(MarkNetwork.Print, View with { Scale = Math.Max(1, Math.Max(photo.Width, photo.Height) / PrintLength) }, area),
            .. from size in Enumerable.Range(0, sizes)
            select new OddsMap(MarkNetwork.Dust, View with { Scale = Math.Pow(3, size) }, area),
        ];

        // Fine dust in a reduced photo has been judged better at the size before.
        Candidates = [.. OddsMap.Candidates(maps, job).Where(mark => !mark.IsDust || mark.View.Scale == 1 || mark.Width > 3)];

        Mask likelyDust = Likely(isDust: true),
            likelyCracks = Likely(isDust: false);
        float[] scene = Appearance.Of(View, area, job.Cancellation);
        Looks = job.Map(Candidates, mark =>
        {
            Mask others = mark.IsDust ? likelyCracks : likelyDust;
            float agreement = mark.Places.Average(place => others[place.X, place.Y] ? 1f : 0);
            var own = Appearance.Of(mark, job.Cancellation);
            return own with { Values = [.. own.Values, agreement, .. scene] };
        });

        Mask Likely(bool isDust)
        {
            var mask = new Mask(photo.Width, photo.Height);
            foreach (Candidate mark in Candidates.Where(mark => mark.IsDust == isDust && mark.Own.Peak > 1))
                mark.AddTo(mask);
            return mask;
        }
    }

    /// <summary>At full size.</summary>
    public ScanView View { get; }

    public Region Area { get; }

    public Candidate[] Candidates { get; }

    /// <summary>One for each candidate.</summary>
    public Appearance[] Looks { get; }

    public static int SizesFor(int widestMark) => widestMark > 3 * Reach ? 3 : widestMark > Reach ? 2 : 1;
}
