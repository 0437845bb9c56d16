using PatchRestore.Execution;
using PatchRestore.Networks;

namespace PatchRestore.Dust;

/// <summary>
/// Judges each candidate by what the networks cannot see: the rest of the photo. Each casts a few learned votes, which are summed
/// near it and over the photo (Deep Sets, Zaheer and others 2017). Training/dust_decision.py sums them alike, and fits both.
/// </summary>
internal sealed class MarkDecision
{
    /// <summary>The searched part is cut into this many squares each way.</summary>
    public const int Squares = 12;

    private readonly DustSurvey survey;
    private readonly float[][] votes,
        nearby;
    private readonly float[] overall;

    public MarkDecision(DustSurvey survey, Job job)
    {
        this.survey = survey;
        votes = job.Map(survey.Looks, look => Array.ConvertAll(DenseNetwork.Bundled("mark-votes").Run(look.Values), Chance));
        int topics = votes.FirstOrDefault()?.Length ?? 0;
        float[][] inSquare = [.. Enumerable.Range(0, Squares * Squares).Select(_ => new float[topics])];
        for (int mark = 0; mark < votes.Length; mark++)
            for (int topic = 0; topic < topics; topic++)
                inSquare[SquareOf(survey, mark)][topic] += votes[mark][topic];
        nearby = [.. inSquare.Select((_, square) => Sum(inSquare.Where((_, other) => AreNeighbours(square, other)), sum => sum))];

        // How many there are, in how many squares, and how much of the photo is near one.
        overall =
        [
            .. Sum(inSquare, sum => sum).Select(float.LogP1),
            .. Sum(inSquare, Any).Select(float.LogP1),
            .. Sum(nearby, Any).Select(sum => sum / nearby.Length),
        ];

        float[] Sum(IEnumerable<float[]> squares, Func<float, float> term) =>
            [.. Enumerable.Range(0, topics).Select(topic => squares.Sum(square => term(square[topic])))];
        static float Any(float sum) => 1 - MathF.Exp(-sum);
    }

    public static int SquareOf(DustSurvey survey, int mark)
    {
        (Candidate candidate, Region area) = (survey.Candidates[mark], survey.Area);
        Region middle = candidate.View.InPhoto(candidate.Bounds).Centre(1, 1).Within(area);
        return Along(middle.Y, area.Height) * Squares + Along(middle.X, area.Width);

        static int Along(int place, int length) => Math.Clamp(place * Squares / length, 0, Squares - 1);
    }

    /// <summary>The log odds that mending a candidate gains more than it harms, and the chance that it is damage.</summary>
    /// <param name="mark">Its number in the survey.</param>
    /// <param name="isVouchedFor">Whether the user has said that there is such damage.</param>
    public (float Odds, float Chance) Judge(int mark, bool isVouchedFor)
    {
        IEnumerable<float> others = nearby[SquareOf(survey, mark)].Zip(votes[mark], (all, own) => Math.Max(0, all - own));
        float[] verdict = DenseNetwork
            .Bundled("mark-decision")
            .Run([.. survey.Looks[mark].Values, .. others.Select(float.LogP1), .. overall, isVouchedFor ? 1 : 0]);
        return (verdict[0], Chance(verdict[1]));
    }

    private static float Chance(float odds) => 1 / (1 + MathF.Exp(-odds));

    private static bool AreNeighbours(int square, int other) =>
        Math.Abs(square % Squares - other % Squares) <= 1 && Math.Abs(square / Squares - other / Squares) <= 1;
}
