using PatchRestore.Deblurring.Kernels;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>The likeliest blur of a photo, and how the search came by it. Even a sharp photo has one.</summary>
/// <param name="Kernel">The one kernel that suits the photo best.</param>
/// <param name="Path">The camera's, if it also turned.</param>
/// <param name="Origin">What the recovery needs to know of it.</param>
/// <param name="Description">In words, such as "a shake about 20 px long".</param>
internal sealed record BlurCandidate(BlurKernel Kernel, CameraPath? Path, KernelOrigin Origin, string Description)
{
    /// <summary>From <see cref="BlurEvidence"/>, with that of any streaks.</summary>
    public required double Evidence { get; init; }

    /// <summary>Whether there is any to speak of. A point-like kernel needs more, and a roll has evidence of its own.</summary>
    public bool HasEvidence =>
        Path is not null
        || Evidence >= BlurSearch.LeastEvidence + Math.Max(0, KernelShape.Core(FreeForms[0]) - BlurSearch.SharpCore) / 3;

    /// <summary>The part of the evidence which the spectrum gives.</summary>
    public required double SpectralEvidence { get; init; }

    /// <summary>The part which the streaks of lamps give.</summary>
    public required double StreakEvidence { get; init; }

    /// <summary>The kernel that each preprocessing has led to, the best first.</summary>
    public required BlurKernel[] FreeForms { get; init; }

    /// <summary>How far a kernel was allowed to reach.</summary>
    public required int MostReach { get; init; }

    /// <summary>Whether the photo seems blurred, whatever this kernel is worth.</summary>
    public required bool SeemsBlurred { get; init; }
}
