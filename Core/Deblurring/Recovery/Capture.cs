using PatchRestore.Camera;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>What deblurring knows of how a photo came to be, besides the kernel. Values are those on the canvas.</summary>
/// <param name="Noise">The sigma of white noise that does as much harm as the camera's and the kernel's errors together.</param>
/// <param name="Factor">What that is multiplied by at each brightness.</param>
internal sealed record Capture(float Noise, BrightnessCurve Factor)
{
    /// <summary>The curve that was applied after the blur, or null if the stored values were blurred.</summary>
    /// <remarks>The factor, the softness and the kernel's error count only with a curve.</remarks>
    public ToneCurve? Curve { get; init; }

    /// <summary>How much demosaicing has taken from a quarter of a cycle per pixel, on top of the kernel.</summary>
    public float Softness { get; init; }

    /// <summary>The share of the contrast within the kernel's reach that a blurred pixel may be off by.</summary>
    public float KernelError { get; init; }

    /// <summary>From 0, for a kernel that leaves only noise unexplained, to 1 for one that leaves as much again.</summary>
    public float Doubt { get; init; }

    /// <summary>What the picture is multiplied by on the canvas.</summary>
    public float Gain { get; init; } = 1;

    /// <summary>A found kernel was fitted to sharp steps, so it already holds the softness of the lens and the scene.</summary>
    public bool IsKernelFound { get; init; }
}
