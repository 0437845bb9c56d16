using PatchRestore.Execution;
using PatchRestore.Images;

namespace PatchRestore.Inpainting.Wide;

/// <summary>One cluster of a mask's wide parts, and where its texture comes from.</summary>
internal sealed class WideHole
{
    /// <summary>By default, sources lie within this many pixels of the hole's bounds, plus this many times its depth.</summary>
    private const float LeastMargin = 20,
        MarginPerDepth = 1.5f;

    public WideHole(HoleLayout layout, Region part, SourceChoice source, Job job)
    {
        (Marks, Part) = (layout.Wide, part);
        float deepest = Distances.To(Marks.Read(part.Grow(1).Intersect(Marks.Frame)), 0, job.Cancellation).Greatest();
        Depth = Math.Min(deepest, Math.Max(part.Width, part.Height));
        Places = source.Places(part, (int)(LeastMargin + MarginPerDepth * Depth));
    }

    /// <summary>The pixels of all wide parts.</summary>
    public Mask Marks { get; }

    /// <summary>The bounds of this one.</summary>
    public Region Part { get; }

    /// <summary>How far its innermost pixel is from the rim.</summary>
    public float Depth { get; }

    /// <summary>The parts of the photo that hold its source.</summary>
    public Region[] Places { get; }

    /// <summary>Whether its fill may depend on a part of the photo.</summary>
    public bool Reads(Region part) => Places.Append(Part.Grow(SourceChoice.Context)).Any(part.Overlaps);
}
