using static System.FormattableString;

namespace PatchRestore;

/// <summary>What was measured of a photo's mild blur.</summary>
public sealed class SoftnessFinding
{
    /// <summary>A Gaussian whose two sigmas are nearer than this is given as round.</summary>
    private const double LeastStretch = 1.08;

    private SoftnessFinding(string notice) => Notice = notice;

    private SoftnessFinding(string description, string words, double sigma, bool isThroughout)
        : this($"{(isThroughout ? "The photo has" : "The soft parts have")} {words} (the kernel {description}).") =>
        (Description, Kernel, Sigma, IsThroughout) = (description, BlurKernel.FromDescription(description), sigma, isThroughout);

    /// <summary>The blur of the soft parts, or null if none was found.</summary>
    public BlurKernel? Kernel { get; }

    /// <summary>The kernel as <see cref="BlurKernel.FromDescription"/> reads it, such as disc:2.4, or null.</summary>
    public string? Description { get; }

    /// <summary>Whether the photo as a whole is soft. A portrait with a sharp face and a soft background is not.</summary>
    public bool IsThroughout { get; }

    internal static SoftnessFinding Sharp { get; } =
        new("No softness was found, so the photo is unchanged. If a part is soft, work on that part alone, or give the blur.");

    internal static SoftnessFinding TooSmall { get; } =
        new("The picture is too small to measure its softness, so it is unchanged. Give the blur instead.");

    /// <summary>The kernel's standard deviation along its longer axis, in pixels, or 0.</summary>
    internal double Sigma { get; }

    /// <summary>What was found, or why there is nothing to undo, for the user.</summary>
    internal string Notice { get; }

    internal static SoftnessFinding Disc(double radius, bool isThroughout) =>
        new(Invariant($"disc:{radius:0.#}"), Invariant($"missed focus of radius {radius:0.#} px"), radius / 2, isThroughout);

    internal static SoftnessFinding Gaussian(double along, double across, double angle, bool isThroughout)
    {
        double mean = Math.Sqrt(along * across);
        string description = along < LeastStretch * across
            ? Invariant($"gaussian:{mean:0.##}")
            : Invariant($"gaussian:{along:0.##},{across:0.##},{(int)Math.Round(angle + 180) % 180}");
        return new(description, Invariant($"a softness of about {mean:0.#} px"), along, isThroughout);
    }
}
