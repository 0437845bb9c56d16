using System.Numerics;
using PatchRestore.Execution;
using PatchRestore.Networks;

namespace PatchRestore.Colour;

/// <summary>Whether a photo has faded and how, as the network of Training/fading.py reads it from the statistics.</summary>
internal sealed class Fading
{
    private Fading(string whyLeftAlone) => WhyLeftAlone = whyLeftAlone;

    private Fading(DyeCurve[] curves) => Curves = curves;

    /// <summary>For red, green and blue, or only for the brightness of a print in one tone. None if it has not faded.</summary>
    public DyeCurve[] Curves { get; } = [];

    public bool IsOneTone => Curves.Length == 1;

    /// <summary>A sentence for the user, or null if there is fading to undo.</summary>
    public string? WhyLeftAlone { get; }

    /// <summary>What undoing it multiplies the contrast by, and so the noise.</summary>
    public float Contrast => Curves.Length == 0 ? 1 : Curves.Average(curve => 1 / (curve.White - curve.Black));

    public static Fading Of(IImageSource photo, Region area, ToneCurve? curve, Job job)
    {
        int channels = photo.Read(area with { Width = 1, Height = 1 }).Channels;
        if (channels == 4)
            return new("Fading cannot be measured in CMYK, so the colours are unchanged. Convert the picture to RGB first.");
        Vector3?[] samples = ColourSamples.Of(photo, area, curve, job);
        if (ColourStatistics.Of(samples) is not { } statistics)
            return new("Too much is transparent to measure the fading, so the colours are unchanged. Select the photo.");

        float[] outputs = DenseNetwork.Bundled("fading").Run(statistics);
        (bool hasFaded, bool isOneTone) = (outputs[0] > 0, outputs[1] > 0 || channels == 1);
        DyeCurve[] curves = [.. outputs[2..].Chunk(3).Select(numbers => DyeCurve.From(numbers))];
        return hasFaded ? new(isOneTone ? curves[3..] : curves[..3]) : new("The photo has not faded, so it is unchanged.");
    }
}
