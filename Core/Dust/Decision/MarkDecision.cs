using PatchRestore.Execution;
using PatchRestore.Networks;
using static MathNet.Numerics.SpecialFunctions;

namespace PatchRestore.Dust.Decision;

/// <summary>
/// Asks two fitted questions: does the photo have damage of this kind, and would mending this mark gain more than it harms? One
/// network for both would learn its few thousand photos by heart. Training/mark_decision.py fits them.
/// </summary>
internal static class MarkDecision
{
    /// <summary>The suspects are those of one network.</summary>
    public static MarkVerdict[] On(Suspect[] suspects, MarkNetwork network, DustOptions options, Job job)
    {
        DenseNetwork ofPhoto = DenseNetwork.Bundled($"{network.Name}-photo"),
            ofMark = DenseNetwork.Bundled($"{network.Name}-mark");
        Dictionary<MarkKind, LogOdds> photos = suspects
            .DistinctBy(suspect => suspect.Mark.Kind)
            .ToDictionary(suspect => suspect.Mark.Kind, suspect => Ask(ofPhoto, suspect.Photo.All, options.Testimony));
        return job.Map(suspects, suspect =>
        {
            LogOdds photo = photos[suspect.Mark.Kind],
                mark = Ask(ofMark, [.. suspect.Own, .. suspect.Photo.Typical], testimony: 0);
            bool isTaken = Math.Min(photo.Gain, mark.Gain) + options.Leeway > 0;
            return new MarkVerdict(suspect.Mark, isTaken, Logistic(photo.Damage) * Logistic(mark.Damage));
        });
    }

    private static LogOdds Ask(DenseNetwork network, float[] evidence, float testimony)
    {
        float[] answers = network.Run(evidence);
        return new(answers[0] + testimony, answers[1] + testimony);
    }

    /// <param name="Gain">That mending gains more than it harms.</param>
    /// <param name="Damage">That there is damage, whatever mending it would do.</param>
    private readonly record struct LogOdds(float Gain, float Damage);
}
