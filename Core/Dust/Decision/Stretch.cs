using PatchRestore.Execution;

namespace PatchRestore.Dust.Decision;

/// <summary>A speck, a hair, a sensor spot or a piece of a crack, as it is measured.</summary>
/// <param name="Mark">Its cells and its odds.</param>
/// <param name="Peak">Its highest log odds.</param>
/// <param name="Whole">All that it is connected to.</param>
/// <param name="Around">What it lies on.</param>
/// <param name="Look">Its kind, odds, size and contrast, and the picture round it: what is averaged over a photo's marks.</param>
internal sealed record Stretch(Candidate Mark, float Peak, Blob Whole, Surroundings Around, float[] Look)
{
    /// <summary>The log odds from which the network has little doubt.</summary>
    public const float Plain = 1.2f;

    public bool IsPlain => Mark.Odds >= Plain;

    public bool IsBright => Mark.Kind == MarkKind.Crack ? Around.Contrast > 0 : Mark.Kind == MarkKind.BrightDust;

    /// <summary>A pixel of the view is `toScene` cells of the scene.</summary>
    public static Stretch Of(Candidate mark, float peak, Blob whole, ScanView view, Scene scene, double toScene, Job job)
    {
        var around = Surroundings.Of(mark, view, job);
        (int x, int y) = mark.Places(1).Single();
        float[] look =
        [
            mark.Kind is MarkKind.DarkDust or MarkKind.SensorSpot ? 1 : 0,
            mark.Odds,
            MathF.Log(mark.Length),
            MathF.Log(mark.Width),
            MarkEvidence.Log(Math.Abs(around.Contrast)),
            MarkEvidence.Log(around.Unevenness),
            around.Ground,
            scene.ShareBelow(around.Ground),
            MathF.Tanh(10 * around.Glow),
            MarkEvidence.Log(scene.TextureAt((int)(x * toScene), (int)(y * toScene))),
        ];
        return new(mark, peak, whole, around, look);
    }
}
