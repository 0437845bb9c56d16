using MathNet.Numerics.Statistics;
using PatchRestore.Dust.Scratches;

namespace PatchRestore.Dust;

/// <summary>
/// Decides how sure of a mark the network must be, from what it cannot see: the rest of the photo. Dust comes in numbers, is
/// mostly all bright or all dark, is much alike in width, and falls evenly, while twigs, whiskers and glints crowd together.
/// </summary>
internal sealed class DustThresholds
{
    /// <summary>
    /// The sensitivity at which the thresholds are as given here, and the rise that takes 1 off their log odds.
    /// </summary>
    private const double Usual = 50,
        SensitivityPerOdds = 15;

    /// <summary>The photo is cut into about this many squares, to see how widely plain marks are spread.</summary>
    private const int Squares = 144;

    /// <summary>A candidate's neighbourhood is 3x3 blocks of this many pixels a side.</summary>
    private const int Block = 32;

    /// <summary>The standard errors by which a scratch must stand out, where its kind is named and where it is not.</summary>
    private const float NamedSignificance = 6,
        UnnamedSignificance = 9;

    /// <summary>The share of the frame that it must cross, likewise.</summary>
    private const float NamedPresence = 0.7f,
        UnnamedPresence = 0.95f;

    /// <summary>If its kind is not named, it must be fainter than paint, and cross things that differ in brightness.</summary>
    private const float FaintOpacity = 0.35f,
        VariedBackground = 0.12f;

    /// <summary>A clean photo has a plain mark in this many squares, or in this share of those with a doubtful one.</summary>
    private const double LeastByChance = 3,
        ChanceShare = 0.2;

    /// <summary>The squares beyond chance that show a photo to be dusty, and the log odds asked for each one short.</summary>
    private const double Convincing = 6,
        DoubtPerSquare = 1.5;

    /// <summary>Naming a kind counts for as much as plain marks in this many squares.</summary>
    private const double SeenByUser = 15;

    /// <summary>To a megapixel. More candidates than this are the picture's own, such as spray on a window.</summary>
    private const int MostMarks = 1000;

    private readonly DustKind kind;
    private readonly double widestUnnamed;
    private readonly Side bright,
        dark;

    public DustThresholds(DustSurvey survey, DustKind kind)
    {
        this.kind = kind;
        widestUnnamed = 3 + Math.Sqrt(survey.Frame.Area) / 500; // In pixels. A stripe on a road is wider.
        long area = survey.Area.Area;
        int square = Math.Max(16, (int)Math.Sqrt((double)survey.Frame.Area / Squares));
        ILookup<bool, Candidate> sides = survey.Candidates.Where(mark => mark.Scale == 1).ToLookup(mark => mark.IsBright);
        double brightSpread = kind == DustKind.Auto && survey.IsStarry ? 0 : Spread(sides[true]),
            darkSpread = Spread(sides[false]);
        bright = new(Threshold(isBright: true, brightSpread, darkSpread), sides[true], area);
        dark = new(Threshold(isBright: false, darkSpread, brightSpread), sides[false], area);

        // How many squares would hold such a mark, if all the photo were like the area.
        double SquaresWith(IEnumerable<Candidate> marks) =>
            marks.Where(mark => !mark.IsFaint).Select(mark => mark.Block(square)).Distinct().Count()
            * Math.Min(Squares, (double)Squares * square * square / area);

        // Dust is mostly specks, so lines count only beside as many of those: a mesh has a highlight on each wire.
        double Spread(IEnumerable<Candidate> side)
        {
            ILookup<bool, Candidate> plain = side.Where(mark => mark.IsPlain).ToLookup(mark => mark.IsLong);
            int specks = plain[false].Count();
            if (kind == DustKind.Auto && side.Count(mark => !mark.IsFaint) > MostMarks * Math.Max(1, survey.Frame.Area / 1e6))
                return 0;
            return SquaresWith(plain[false].Concat(plain[true].Take(specks)));
        }

        double Threshold(bool isBright, double spread, double opposite)
        {
            if (kind == DustKind.Auto ? survey.IsPage || 3 * spread < opposite : !IsNamed(isBright))
                return double.PositiveInfinity;

            // Whoever names a kind has seen some of it. Otherwise a few marks may be details, the more so on a mottled thing.
            double mottling = SquaresWith(sides[isBright].Where(mark => mark.IsDoubtful)) + SquaresWith(sides[!isBright]),
                lacking = Math.Max(0, Convincing + Math.Max(LeastByChance, ChanceShare * mottling) - spread);
            (double seen, double doubt) = kind == DustKind.Auto ? (spread, DoubtPerSquare * lacking) : (spread + SeenByUser, 0);
            return Math.Max(-0.4, 5 - 1.6 * Math.Log(1 + seen)) + doubt;
        }
    }

    /// <summary>The sensitivity above which a mark is taken.</summary>
    public double SensitivityFor(Candidate mark) =>
        Usual + SensitivityPerOdds * ((mark.IsBright ? bright : dark).Threshold(mark) - mark.Odds);

    /// <summary>The same for a scratch. A dark one is taken only if named, since a wire looks just the same.</summary>
    public double SensitivityFor(TransportScratch scratch)
    {
        bool isUnmistakable = scratch is
        { IsBright: true, Presence: > UnnamedPresence, Opacity: < FaintOpacity, BackgroundRange: > VariedBackground };
        double needed =
            IsNamed(scratch.IsBright) && scratch.Presence > NamedPresence ? NamedSignificance
            : kind == DustKind.Auto && isUnmistakable && scratch.Width <= widestUnnamed ? UnnamedSignificance
            : double.PositiveInfinity;

        // The highest sensitivity asks for half the significance, and the lowest for twice.
        return Usual * (1 + Math.Log2(needed / scratch.Significance));
    }

    private bool IsNamed(bool isBright) => kind == DustKind.Both || kind == (isBright ? DustKind.Bright : DustKind.Dark);

    /// <summary>The candidates that are bright, or those that are dark.</summary>
    private sealed class Side
    {
        private readonly ILookup<(int X, int Y), Candidate> doubtful;
        private readonly double threshold,
            usualCrowd,
            usualWidth;

        public Side(double threshold, IEnumerable<Candidate> candidates, long area)
        {
            this.threshold = threshold;
            doubtful = candidates.Where(mark => mark is { IsDoubtful: true, IsFaint: false }).ToLookup(mark => mark.Block(Block));
            usualCrowd = doubtful.Sum(block => block.Count()) * Math.Min(1, 9.0 * Block * Block / area);
            usualWidth = candidates.Where(mark => mark.IsPlain).Select(mark => (double)mark.Width).DefaultIfEmpty(4).Median();
        }

        /// <summary>In log odds. It rises in a larger crowd of doubtful marks than is usual, and for a greater width.</summary>
        public double Threshold(Candidate mark)
        {
            (int x, int y) = mark.Block(Block);
            int crowd = 0;
            for (int at = 0; at < 9; at++)
                crowd += doubtful[(x + at % 3 - 1, y + at / 3 - 1)].Count(other => other != mark);
            double crowding = Math.Max(1, (1 + crowd) / (1 + usualCrowd)),
                widening = Math.Clamp(mark.Width / usualWidth, 1, 5);
            return threshold + Math.Log(crowding) + 1.5 * Math.Log(widening);
        }
    }
}
