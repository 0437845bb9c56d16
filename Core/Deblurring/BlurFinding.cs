using PatchRestore.Deblurring.Estimation.Search;

namespace PatchRestore;

/// <summary>What a search found out about a photo's blur.</summary>
public sealed class BlurFinding
{
    internal BlurFinding(BlurVerdict failure) => Verdict = failure;

    internal BlurFinding(BlurCandidate blur) => Blur = blur;

    /// <summary>Whether the blur was found, and if not, why.</summary>
    public BlurVerdict Verdict { get; } = BlurVerdict.Found;

    /// <summary>The one kernel that suits the photo best, or null if none was found.</summary>
    public BlurKernel? Kernel => Blur?.Kernel;

    /// <summary>Whether the camera also turned, so that the blur differs from place to place.</summary>
    public bool Varies => Blur?.Path is not null;

    /// <summary>The share of the photo's detail that the blur fits, from 0 to 1, as measured in a trial.</summary>
    /// <remarks>
    /// Without a kernel it is 0, or the share of the likeliest blur if that convinced and was still turned down.
    /// </remarks>
    public double Coverage { get; internal init; }

    internal BlurCandidate? Blur { get; }

    /// <summary>What to try where no blur was found, in whole sentences for the user. It is empty if one was.</summary>
    /// <param name="softKernel">How the user asks for <see cref="Restorer.UndoSoftness"/>, such as "--kernel soft".</param>
    public string Advice(string softKernel) =>
        Verdict switch
        {
            BlurVerdict.Found => "",
            BlurVerdict.TooPlain => "It has too little detail to tell. Work on a larger part, or give the blur yourself.",
            BlurVerdict.Sharp => $"If it is soft, use {softKernel}. If only a part is shaken, work on that part alone.",
            _ => $"If it is soft, use {softKernel}. If it is shaken, work on a part with clear edges or a lamp's streak, "
                + "lower the widest blur to look for, or give the blur yourself.",
        };
}
