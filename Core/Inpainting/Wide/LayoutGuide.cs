using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Inpainting.Grain;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// Decides what lies where in a wide hole. Reduced far enough, the hole is a thin one, and is recovered. The low frequencies of
/// the fill are then drawn towards that, so that a patch which disagrees with the layout costs more.
/// </summary>
internal sealed class LayoutGuide
{
    /// <summary>
    /// A difference of this many times the fill's gradients is half heeded, and a larger one hardly. Where recovery cannot tell
    /// which of two things lies at a place, it mixes their colours, and a plain fill would show that as a smudge.
    /// </summary>
    private const float HeededPerGradient = 4;

    /// <summary>The share of the way that the roughness goes towards the guide's in each round.</summary>
    private const float RoughnessPull = 0.5f;

    // The guide's roughness is a little over the rim's mean, since a calm patch fits more places than a lively one. Its geometric
    // mean limits that, so that one rough thing on the rim does not roughen a plain sky.
    private const float OverMean = 1.15f,
        OverGeometricMean = 1.6f;

    private readonly Matrix[] planes;
    private readonly Matrix unknown;

    private LayoutGuide(TextureLevel level, Mask hole, InpaintOptions options, Job job)
    {
        (planes, unknown) = (level.Planes(level.Frame, level.Channels), hole.Read(level.Frame));

        // Relearning would take longer than all the rest of the guide, and adds nothing to similar patches.
        Adaptation adaptation = options.Adaptation == Adaptation.Full ? Adaptation.SimilarPatches : options.Adaptation;
        var plain = new InpaintOptions { Dictionary = options.Dictionary, Adaptation = adaptation, Grain = 0 };
        var colours = new Planes(planes[..level.Colours], ColourSpace.Opponent);
        var filling = new HoleFilling(new HoleLayout(hole, job.Cancellation), new SourceChoice(hole, plain));
        Raster recovered = filling.Fill(Raster.From(colours.ToRgb()), level.Frame, plain, job);
        for (int channel = 0; channel < colours.Length; channel++)
            colours[channel].CopyFrom(recovered.Plane(channel));
        colours.ToOpponent();

        Matrix[] roughness = planes[level.Colours..],
            logs = Array.ConvertAll(roughness, plane => plane.Map(size => MathF.Log(Math.Max(0, size) + 1e-3f)));
        SmoothFill.Apply([.. roughness, .. logs], unknown.Map(value => 1 - value), job);
        foreach ((Matrix sizes, Matrix log) in roughness.Zip(logs))
            for (int at = 0; at < sizes.All.Length; at++)
                sizes.All[at] = Math.Min(OverMean * sizes.All[at], OverGeometricMean * MathF.Exp(log.All[at]));
    }

    /// <summary>The guide from the coarsest level, or null if nothing is known there.</summary>
    public static LayoutGuide? Of(TextureLevel level, InpaintOptions options, Job job)
    {
        var hole = new Mask(level.Width, level.Height);
        hole.Mark(level.Area, level.IsUnknown);
        return hole.Count < level.Frame.Area ? new(level, hole, options, job) : null;
    }

    /// <summary>All channels of the guide, over an area of the level that is some doublings finer.</summary>
    public Matrix[] Over(Region area, int scale) => Array.ConvertAll(planes, plane => Enlarged(plane, area, scale));

    /// <summary>Moves the hole of a finer level towards the guide. The pull on its colours halves with each scale.</summary>
    public void Steer(TextureLevel level, int scale, bool steersRoughness, Job job)
    {
        Matrix[] fill = level.Planes(level.Area, level.Channels);
        Matrix gradients = fill[0].Blank();
        const float Half = 0.5f / TextureLevel.RoughnessWeight;
        Vectors.Combine(Half, fill[^1].All, Half, fill[^2].All, gradients.All);
        foreach ((int channel, Matrix change) in Changes(fill[..level.Colours], gradients, level.Area, scale, job).Index())
            Vectors.AddScaled(1f / (1 << scale), change.All, fill[channel].All);
        for (int channel = level.Colours; steersRoughness && channel < fill.Length; channel++)
        {
            Matrix change = Octaves.Smooth(Shortfall(channel, fill[channel], level.Area, scale), [1], job);
            Vectors.AddScaled(RoughnessPull, Enlarged(change, level.Area, scale).All, fill[channel].All);
        }
        level.Refill(fill);
    }

    /// <summary>For each colour, what gives a fill the guide's low frequencies, as far as its texture hides that.</summary>
    public IEnumerable<Matrix> Changes(Matrix[] colours, Matrix gradients, Region area, int scale, Job job)
    {
        Matrix[] shortfalls = [.. colours.Select((plane, channel) => Shortfall(channel, plane, area, scale))];
        Matrix limits = Reduced(gradients, area, scale).Map(size => MathF.Pow(HeededPerGradient * size + 1e-6f, 2)),
            totals = limits.Clone();
        foreach (Matrix shortfall in shortfalls)
            for (int at = 0; at < totals.All.Length; at++)
                totals.All[at] += shortfall.All[at] * shortfall.All[at] / colours.Length;
        Vectors.Invert(1e-12f, totals.All);
        Vectors.Multiply(limits.All, totals.All, limits.All);
        Array.ForEach(shortfalls, shortfall => Vectors.Multiply(shortfall.All, limits.All, shortfall.All));
        return shortfalls.Select(shortfall => Enlarged(Octaves.Smooth(shortfall, [1], job), area, scale));
    }

    /// <summary>The guide less the fill, in the guide's hole.</summary>
    private Matrix Shortfall(int channel, Matrix fill, Region area, int scale)
    {
        Matrix shortfall = Reduced(fill, area, scale);
        Vectors.Combine(1, planes[channel].All, -1, shortfall.All, shortfall.All);
        Vectors.Multiply(shortfall.All, unknown.All, shortfall.All);
        return shortfall;
    }

    /// <summary>The mean of an area's pixels under each of the guide's.</summary>
    [MethodImpl(Compile.Hot)]
    private Matrix Reduced(Matrix fine, Region area, int scale)
    {
        (Matrix sums, Matrix counts) = (unknown.Blank(), unknown.Blank());
        for (int y = area.Y; y < area.Bottom; y++)
        {
            for (int x = area.X; x < area.Right; x++)
            {
                sums[y >> scale, x >> scale] += fine[y - area.Y, x - area.X];
                counts[y >> scale, x >> scale]++;
            }
        }
        Vectors.Invert(1e-6f, counts.All);
        Vectors.Multiply(sums.All, counts.All, sums.All);
        return sums;
    }

    /// <summary>By bilinear interpolation.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Enlarged(Matrix coarse, Region area, int scale)
    {
        (Matrix fine, Matrix row) = (new(area.Height, area.Width), coarse.Blank(1, coarse.Columns));
        float step = 1f / (1 << scale);
        for (int y = 0; y < area.Height; y++)
        {
            float down = Math.Clamp((area.Y + y + 0.5f) * step - 0.5f, 0, coarse.Rows - 1);
            Vectors.Combine(1 - down % 1, coarse.Band((int)down, 1), down % 1, coarse.Band((int)MathF.Ceiling(down), 1), row.All);
            for (int x = 0; x < area.Width; x++)
            {
                float across = Math.Clamp((area.X + x + 0.5f) * step - 0.5f, 0, coarse.Columns - 1);
                fine[y, x] = float.Lerp(row[0, (int)across], row[0, (int)MathF.Ceiling(across)], across - (int)across);
            }
        }
        return fine;
    }
}
