using PatchRestore.Images;

namespace PatchRestore.Deblurring.Finishing;

/// <summary>
/// How the prior and the finish share the cleaning. The finish can remove noise, but cannot bring back what the prior removed. It
/// has learned mostly on kernels that are off, and so takes too much under one that is right.
/// </summary>
internal static class FinishShares
{
    private static readonly (float Prior, float Correction) InDoubt = (0.55f, 1),
        SureOfMiddleGreyLight = (0.18f, 0.7f),
        SureOfStoredValues = (0.8f, 0.25f);

    /// <summary>The share of the usual nu.</summary>
    public static float Prior(DeblurFilter filter, Planes photo)
    {
        if (!LearnedFinish.SeesAllOf(filter.Kernel))
            return 1;
        float sure = filter.Capture.Curve is null ? SureOfStoredValues.Prior : PriorOfLight(photo);
        return float.Lerp(sure, InDoubt.Prior, filter.Capture.Doubt);
    }

    /// <summary>The share of the network's correction.</summary>
    public static float Correction(Capture capture)
    {
        float sure = (capture.Curve is null ? SureOfStoredValues : SureOfMiddleGreyLight).Correction;
        return float.Lerp(sure, InDoubt.Correction, capture.Doubt);
    }

    /// <summary>Detail is fainter in a dark scene, so the same noise calls for more of the prior.</summary>
    private static float PriorOfLight(Planes photo)
    {
        const float Darkest = 0.25f,
            MiddleGrey = 0.5f;
        float brightness = Math.Clamp((float)photo.Average(channel => channel.Mean()), Darkest, MiddleGrey);
        return SureOfMiddleGreyLight.Prior * MiddleGrey / brightness;
    }
}
