using PatchRestore.Deblurring;
using PatchRestore.Deblurring.Search;

namespace PatchRestore;

/// <summary>What a search found out about a photo's blur.</summary>
public sealed class BlurFinding
{
    internal BlurFinding(BlurVerdict failure) => Verdict = failure;

    internal BlurFinding(BlurKernel kernel, Estimation estimation, CameraPath? path) =>
        (Kernel, Estimation, Path) = (kernel, estimation, path);

    /// <summary>Whether the blur was found, and if not, why.</summary>
    public BlurVerdict Verdict { get; } = BlurVerdict.Found;

    /// <summary>The one kernel that suits the photo best, or null if none was found.</summary>
    public BlurKernel? Kernel { get; }

    /// <summary>Whether the camera also turned, so that the blur differs from place to place.</summary>
    public bool Varies => Path is not null;

    /// <summary>The share of the photo's detail that the blur fits, from 0 to 1. The finish leaves the rest as it is.</summary>
    /// <remarks>
    /// Without a kernel it is 0, or the share of the likeliest blur if that was turned down for fitting too little.
    /// </remarks>
    public double Coverage { get; internal init; }

    /// <summary>The blur in words, such as "a shake about 20 px long".</summary>
    internal string Description { get; init; } = "";

    internal Estimation? Estimation { get; }

    internal CameraPath? Path { get; }
}
