using PatchRestore.Images;

namespace PatchRestore.Deblurring.Finishing;

/// <summary>
/// How the prior and the finish share the cleaning. The finish can remove noise, but cannot bring back what the prior removed. It
/// has learned mostly on kernels that are off, and so takes too much under one that is right.
/// </summary>
/// <param name="Prior">The share of the usual nu.</param>
/// <param name="Correction">The share of the network's correction.</param>
internal readonly record struct FinishShares(float Prior, float Correction)
{
    private static readonly FinishShares InDoubt = new(0.55f, 1),
        SureOfStoredValues = new(0.8f, 0.25f);

    public static FinishShares Of(DeblurFilter filter, Planes photo)
    {
        Capture capture = filter.Capture;
        FinishShares sure = capture.Curve is null ? SureOfStoredValues : SureOfLight(photo);
        return new(
            LearnedFinish.SeesAllOf(filter.Kernel) ? float.Lerp(sure.Prior, InDoubt.Prior, capture.Doubt) : 1,
            float.Lerp(sure.Correction, InDoubt.Correction, capture.Doubt)
        );
    }

    /// <summary>Detail is fainter in a dark scene, so the same noise calls for more of the prior.</summary>
    private static FinishShares SureOfLight(Planes photo)
    {
        const float MiddleGreyPrior = 0.18f,
            Darkest = 0.25f;
        float brightness = Math.Clamp((float)photo.Average(channel => channel.Mean()), Darkest, 0.5f);
        return new(MiddleGreyPrior * 0.5f / brightness, Correction: 0.7f);
    }
}
