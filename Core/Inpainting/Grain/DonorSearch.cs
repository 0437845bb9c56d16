using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Inpainting.Grain;

/// <summary>Finds, for a place in a filled hole, the intact place nearby that has the same shapes and is as rough.</summary>
internal sealed class DonorSearch
{
    public const int Radius = 23;

    /// <summary>All three maps are smooth, so every second pixel tells as much as all of them.</summary>
    private const int Step = 2;

    private const float Forgiven = 0.8f; // The share of a difference in brightness that is ignored.

    /// <summary>Shapes alone would choose the baldest donor: two unrelated grains differ more than a grain and none.</summary>
    private const float RoughnessWeight = 6;

    /// <summary>A donor's cost is multiplied by (1 + this x the share of it that is itself filled) squared.</summary>
    private const float Handicap = 16;

    private const float LeastCost = 1f / (255 * 255);

    private readonly Matrix tone,
        roughness,
        filled;

    /// <param name="luma">The filled picture.</param>
    /// <param name="octaves">Its detail.</param>
    /// <param name="known">1 where a pixel is known.</param>
    /// <param name="job">Where to run.</param>
    public DonorSearch(Matrix luma, Matrix[] octaves, Matrix known, Job job)
    {
        (tone, filled) = (luma.Blank(), Octaves.Smooth(known.Map(value => 1 - value), [1], job));
        Vectors.Combine(1, octaves[0].All, 1, octaves[1].All, tone.All);
        roughness = Octaves.KnownMean(tone.Map(Math.Abs), known, [1, 2], job);
        SmoothFill.Apply([roughness], known, job);
        Vectors.Combine(1, luma.All, -1, octaves[0].All, tone.All);
    }

    /// <summary>The shift from a window to its donor, which lies wholly on the canvas.</summary>
    /// <param name="window">What is compared.</param>
    /// <param name="cell">Its part that will take the donor's grain.</param>
    /// <param name="radius">The greatest shift along each axis.</param>
    [MethodImpl(Compile.Hot)]
    public (int X, int Y) Find(Region window, Region cell, int radius)
    {
        Span<Sample> samples = stackalloc Sample[(window.Width + 1) / Step * ((window.Height + 1) / Step)];
        Describe(window, cell, samples);
        Region shifts = Region.Between(
            -Math.Min(radius, window.X),
            -Math.Min(radius, window.Y),
            Math.Min(radius, tone.Columns - window.Right) + 1,
            Math.Min(radius, tone.Rows - window.Bottom) + 1
        );
        Span<float> costs = stackalloc float[Registers.Padded(shifts.Width)];
        (int X, int Y) best = default;
        float least = float.PositiveInfinity;
        for (int y = shifts.Y; y < shifts.Bottom; y++)
        {
            Registers.Run(new Costs(this, samples, y * tone.Stride + shifts.X, costs));
            for (int x = shifts.X; x < shifts.Right; x++)
                if (costs[x - shifts.X] < least && (x, y) != (0, 0))
                    (best, least) = ((x, y), costs[x - shifts.X]);
        }
        return best;
    }

    [MethodImpl(Compile.Hot)]
    private void Describe(Region window, Region cell, Span<Sample> samples)
    {
        float needs = 1e-6f;
        for (int y = window.Y, index = 0; y < window.Bottom; y += Step)
        {
            for (int x = window.X; x < window.Right; x += Step)
            {
                float need = x >= cell.X && x < cell.Right && y >= cell.Y && y < cell.Bottom ? filled[y, x] + 0.1f : 0;
                samples[index++] = new(y * tone.Stride + x, tone[y, x], roughness[y, x], need);
                needs += need;
            }
        }
        foreach (ref Sample sample in samples)
            sample = sample with { Need = sample.Need / needs };
    }

    /// <summary>The costs of one shift and those to its right, one to a lane.</summary>
    private readonly unsafe ref struct Costs(DonorSearch search, ReadOnlySpan<Sample> samples, int shift, Span<float> costs)
        : ISimdLoop
    {
        private readonly ReadOnlySpan<Sample> samples = samples;
        private readonly Span<float> costs = costs;

        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            fixed (float* tones = search.tone.All, roughnesses = search.roughness.All, fills = search.filled.All, results = costs)
            {
                for (int first = 0; first < costs.Length; first += V.Count)
                {
                    V squares = default,
                        offset = default,
                        unlike = default,
                        spoilt = default;
                    foreach (ref readonly Sample sample in samples)
                    {
                        nint at = sample.At + shift + first;
                        V darker = V.Load(tones + at) - V.Of(sample.Tone),
                            smoother = V.Load(roughnesses + at) - V.Of(sample.Roughness);
                        offset += darker;
                        squares.Accumulate(darker, darker);
                        unlike.Accumulate(smoother, smoother);
                        spoilt.Accumulate(V.Of(sample.Need), V.Load(fills + at));
                    }
                    V distance = squares - V.Of(Forgiven / samples.Length) * offset * offset + V.Of(RoughnessWeight) * unlike,
                        handicap = V.Of(1) + V.Of(Handicap) * spoilt;
                    ((distance / V.Of(samples.Length) + V.Of(LeastCost)) * handicap * handicap).Store(results + first);
                }
            }
        }
    }

    /// <summary>One pixel of a window. Its need is for an intact pixel in the donor; the needs sum to 1.</summary>
    private readonly record struct Sample(int At, float Tone, float Roughness, float Need);
}
