using MathNet.Numerics.Statistics;

namespace PatchRestore.Dust;

/// <summary>
/// Decides how sure of a mark the network must be, from what it cannot see: the rest of the photo. Dust comes in numbers, is
/// mostly all bright or all dark, is much alike in width, and falls evenly, while twigs, whiskers and glints crowd together.
/// </summary>
internal sealed class DustThresholds
{
    /// <summary>The photo is cut into about this many squares, to see how widely plain marks are spread.</summary>
    private const int Squares = 144;

    /// <summary>A candidate's neighbourhood is 3x3 blocks of this many pixels a side.</summary>
    private const int Block = 32;

    /// <summary>A clean photo has a plain mark in this many squares, or in this share of those with a doubtful one.</summary>
    private const double LeastByChance = 3,
        ChanceShare = 0.2;

    /// <summary>The squares beyond chance that show a photo to be dusty, and the log odds asked for each one short.</summary>
    private const double Convincing = 6,
        DoubtPerSquare = 1.5;

    /// <summary>Naming a kind, or selecting a part, counts for as much as plain marks in this many squares.</summary>
    private const double SeenByUser = 15;

    /// <summary>To a megapixel. More candidates than this are the picture's own, such as spray on a window.</summary>
    private const int MostMarks = 1000;

    private readonly double leeway;
    private readonly Side bright,
        dark;

    public DustThresholds(DustSurvey survey, DustOptions options)
    {
        leeway = options.Leeway;
        (long area, long frame) = (survey.Area.Area, survey.View.Frame.Area);
        int square = Math.Max(16, (int)Math.Sqrt((double)frame / Squares));
        bool isVouchedFor = options.Kind != DustKind.Auto || options.Within is not null;
        ILookup<bool, Candidate> sides = survey.Candidates.Where(mark => mark.Scale == 1).ToLookup(mark => mark.IsBrightDust);
        double brightSpread = !isVouchedFor && survey.IsStarry ? 0 : Spread(sides[true]),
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
            if (!isVouchedFor && side.Count(mark => !mark.IsFaint) > MostMarks * Math.Max(1, frame / 1e6))
                return 0;
            return SquaresWith(plain[false].Concat(plain[true].Take(specks)));
        }

        double Threshold(bool isBright, double spread, double opposite)
        {
            if (options.Kind == DustKind.Auto ? 3 * spread < opposite : !options.Names(isBright))
                return double.PositiveInfinity;
            if (survey.IsPage && !isVouchedFor)
                return double.PositiveInfinity;

            // Unless the user has seen some, a few marks may be details, the more so on a mottled thing.
            double mottling = SquaresWith(sides[isBright].Where(mark => mark.IsDoubtful)) + SquaresWith(sides[!isBright]),
                lacking = Math.Max(0, Convincing + Math.Max(LeastByChance, ChanceShare * mottling) - spread);
            (double seen, double doubt) = isVouchedFor ? (spread + SeenByUser, 0) : (spread, DoubtPerSquare * lacking);
            return Math.Max(-0.4, 5 - 1.6 * Math.Log(1 + seen)) + doubt;
        }
    }

    public MarkVerdict Judge(Candidate mark)
    {
        double margin = mark.Odds - (mark.IsBrightDust ? bright : dark).Threshold(mark);

        // The photo's doubts hold back a plain mark, but leave it a fair chance of being dust.
        float least = mark.IsPlain && double.IsFinite(margin) ? 0.5f : 0;
        return new(mark, margin + leeway > 0, Math.Max(MarkVerdict.ChanceAt(margin), least));
    }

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
            int crowd = mark.BlocksAround(Block).Sum(block => doubtful[block].Count(other => other != mark));
            double crowding = Math.Max(1, (1 + crowd) / (1 + usualCrowd)),
                widening = Math.Clamp(mark.Width / usualWidth, 1, 5);
            return threshold + Math.Log(crowding) + 1.5 * Math.Log(widening);
        }
    }
}
