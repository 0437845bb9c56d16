using PatchRestore.Execution;
using PatchRestore.Images;

namespace PatchRestore.Inpainting.Wide;

/// <summary>One cluster of a mask's wide parts, and where its texture comes from.</summary>
internal sealed class WideHole
{
    /// <summary>By default, sources lie within this many pixels of the hole's bounds, plus this many times its depth.</summary>
    private const float LeastMargin = 20,
        MarginPerDepth = 1.5f;

    /// <summary>A hole whose innermost pixel is no further than this from its rim is thin.</summary>
    private const float ThinDepth = HoleLayout.Depth - 1;

    public WideHole(HoleLayout layout, Region part, SourceChoice source, Job job)
    {
        (Marks, Part) = (layout.Wide, part);
        float deepest = Distances.To(Marks.Read(part.Grow(1).Intersect(Marks.Frame)), 0, job.Cancellation).Greatest();
        float depth = Math.Min(deepest, Math.Max(part.Width, part.Height));
        Halvings = Math.Max(1, (int)MathF.Ceiling(MathF.Log2(depth / ThinDepth)));
        Places = source.Places(part, (int)(LeastMargin + MarginPerDepth * depth));
    }

    /// <summary>The pixels of all wide parts.</summary>
    public Mask Marks { get; }

    /// <summary>The bounds of this one.</summary>
    public Region Part { get; }

    /// <summary>How often the picture must be halved for the hole to be thin.</summary>
    public int Halvings { get; }

    /// <summary>The parts of the photo that hold its source.</summary>
    public Region[] Places { get; }

    /// <summary>Whether its fill may depend on a part of the photo.</summary>
    public bool Reads(Region part) => Places.Append(Part.Grow(SourceChoice.Context)).Any(part.Overlaps);
}
