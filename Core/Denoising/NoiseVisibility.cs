using PatchRestore.Camera;
using PatchRestore.Execution;

namespace PatchRestore.Denoising;

/// <summary>Tells whether a photo's noise shows, and so is worth the fine texture that removing it costs.</summary>
internal static class NoiseVisibility
{
    /// <summary>A fainter sigma does not show even in a clear sky.</summary>
    private const float Faintest = 2.5f / byte.MaxValue;

    /// <summary>Detail hides noise of up to this share of its own amplitude.</summary>
    private const float Masked = 0.2f;

    /// <summary>Noise is everywhere. If a tenth of the midtones are smoother than this, what was measured is texture.</summary>
    private const float Clean = 1.5f / byte.MaxValue;

    /// <summary>The sigma that will show, in the channel that has most, or 0.</summary>
    /// <param name="sample">The photo.</param>
    /// <param name="noise">What was measured in it.</param>
    /// <param name="contrast">What its contrast will be multiplied by.</param>
    /// <param name="job">Where to run.</param>
    public static float Of(PhotoSample sample, NoiseModel noise, float contrast, Job job)
    {
        float sigma = Enumerable.Range(0, sample.Windows[0].Colours.Length).Max(channel => noise.Sigma(channel)),
            scale = contrast / sample.Gain;
        var blocks = new NoiseBlocks(
            job.Map(sample.Windows, window => (window.Colours.Clone().ToOpponent(), window.Known)), BlockCosines.Side, job
        );
        int[] midtones = [.. Enumerable.Range(0, blocks.Count).Where(block => blocks.Brightness[block] is > 0.1f and < 0.9f)];
        bool shows =
            scale * sigma > Faintest
            && (midtones.Length < NoiseBlocks.Fewest || (scale * Detail(0.1f) > Clean && sigma > Masked * Detail(0.5f)));
        return shows ? scale * sigma : 0;

        // The luma's amplitude at middle frequencies, in the plainest share of the midtones.
        float Detail(float share) => MathF.Sqrt(blocks.Floor(0, share, among: midtones)[1..5].Average());
    }
}
