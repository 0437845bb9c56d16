using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Inpainting.Thin;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Grain;

/// <summary>
/// A recovered fill is the mean of everything that could have been there, and so smoother than any of it. This gives each cell
/// of the fill the fine detail of a donor nearby: in each octave, as much as the fill lacks to be as rough as its surroundings.
/// </summary>
internal sealed class GrainTransfer
{
    /// <summary>Cells lie on a grid that is fixed to the photo, and four of them cover each pixel.</summary>
    private const int Pitch = 8,
        Side = 2 * Pitch;

    /// <summary>How far around a cell it is compared with its donor.</summary>
    private const int Context = 2;

    /// <summary>Rounding to 8 bits leaves this energy on a smooth gradient. It is not grain.</summary>
    private const float RoundingEnergy = 1 / (12f * 255 * 255);

    /// <summary>A donor's energy is corrected by at most this factor, where the surroundings of the two differ.</summary>
    private const float MostCorrection = 2.25f;

    /// <summary>It takes about this many known pixels to overrule the donor's own energy.</summary>
    private const float TrustInDonor = 4;

    /// <summary>The fill's own detail is in the right place, so it is raised first, by up to this factor.</summary>
    private const float MostRaised = 1.3f;

    private static readonly float[] Taper =
    [
        .. Enumerable.Range(0, Side).Select(at => MathF.Pow(float.SinPi((at + 0.5f) / Side), 2)),
    ];

    private readonly Matrix known;
    private readonly GrainLimits limits;
    private readonly Matrix[][] detail; // By channel and octave.
    private readonly Region frame;
    private readonly DonorSearch search;

    private GrainTransfer(Planes image, Matrix known, Job job)
    {
        (this.known, frame) = (known, new Region(0, 0, known.Columns, known.Rows));
        detail = job.Map<Matrix, Matrix[]>(image, channel => Octaves.Of(channel, job));
        search = new DonorSearch(image.Luma, detail[0], known, job);
        limits = new GrainLimits(image.Luma, detail[0][0], known, job);
    }

    /// <param name="hole">Its unknown pixels get grain.</param>
    /// <param name="amount">1 for as much as the surroundings have.</param>
    /// <param name="job">Where to run.</param>
    public static void Apply(ThinHole hole, float amount, Job job)
    {
        if (amount == 0)
            return;
        (Canvas canvas, Region part) = (hole.Canvas, hole.Part);
        var transfer = new GrainTransfer(canvas.Colours, canvas.Known, job);
        Region inner = part.Within(canvas.Place);
        int left = inner.X - part.X % Pitch - Pitch,
            top = inner.Y - part.Y % Pitch - Pitch,
            columns = (inner.Right - left + Pitch - 1) / Pitch,
            rows = (inner.Bottom - top + Pitch - 1) / Pitch;
        var gifts = new Gift?[columns * rows];
        job.For(gifts.Length, index =>
            gifts[index] = transfer.Choose(new Region(left + index % columns * Pitch, top + index / columns * Pitch, Side, Side))
        );
        job.For(inner.Height, [MethodImpl(Compile.Hot)] (row) =>
        {
            for (int x = inner.X, y = inner.Y + row; x < inner.Right; x++)
            {
                if (canvas.Known[y, x] != 0)
                    continue;
                int last = (y - top) / Pitch * columns + (x - left) / Pitch;
                ReadOnlySpan<Gift> over = [gifts[last - columns - 1]!, gifts[last - columns]!, gifts[last - 1]!, gifts[last]!];
                transfer.Add(over, x, y, amount, canvas.Colours);
            }
        });
    }

    /// <summary>Null for a cell that is wholly known.</summary>
    [MethodImpl(Compile.Hot)]
    private Gift? Choose(Region cell)
    {
        Region inside = cell.Intersect(frame),
            window = cell.Grow(Context).Intersect(frame);
        int missing = 0;
        for (int y = inside.Y; y < inside.Bottom; y++)
            foreach (float value in known.Row(y).Slice(inside.X, inside.Width))
                missing += value == 0 ? 1 : 0;
        if (missing == 0)
            return null;

        // A speck has intact places right beside it.
        int radius = Math.Min(DonorSearch.Radius, Pitch + missing / 4);
        var gift = new Gift(cell, search.Find(window, inside, radius), new (float, float)[detail.Length * Octaves.Count]);
        for (int channel = 0; channel < detail.Length; channel++)
            for (int octave = 0; octave < Octaves.Count; octave++)
                gift.Gains[channel * Octaves.Count + octave] = Gain(detail[channel][octave], gift, inside);
        return gift;
    }

    /// <summary>How much of its own detail, and of the donor's, gives the fill the energy that the hole should have.</summary>
    [MethodImpl(Compile.Hot)]
    private (float Own, float Donor) Gain(Matrix octave, Gift gift, Region cell)
    {
        (float area, float own, float given, float shared, float ownAround, float givenAround) = (0, 0, 0, 0, 0, 0);
        for (int y = cell.Y; y < cell.Bottom; y++)
        {
            for (int x = cell.X; x < cell.Right; x++)
            {
                float here = limits.GrainOf(octave[y, x], x, y),
                    there = limits.GrainOf(octave[y + gift.Shift.Y, x + gift.Shift.X], x, y),
                    weight = gift.WeightAt(x, y);
                if (known[y, x] == 0)
                {
                    weight *= limits.Openness(octave[y, x], x, y);
                    area += weight;
                    own += weight * here * here;
                    given += weight * there * there;
                    shared += weight * here * there;
                }
                else if (known[y + gift.Shift.Y, x + gift.Shift.X] != 0)
                {
                    ownAround += weight * here * here;
                    givenAround += weight * there * there;
                }
            }
        }
        float trust = TrustInDonor * given / area + 1e-12f,
            correction = Math.Clamp((ownAround + trust) / (givenAround + trust), 1 / MostCorrection, MostCorrection),
            lack = correction * given - own - RoundingEnergy * area;
        if (!(lack > 0))
            return (0, 0);
        float raised = Math.Min(MostRaised, MathF.Sqrt(1 + lack / own));
        (shared, lack) = (raised * Math.Max(0, shared), Math.Max(0, lack - (raised * raised - 1) * own));
        return (raised - 1, (MathF.Sqrt(shared * shared + given * lack) - shared) / given);
    }

    /// <summary>Blends so that the energy is kept: the same donor adds up in size, and different ones in their squares.</summary>
    [MethodImpl(Compile.Hot)]
    private void Add(ReadOnlySpan<Gift> gifts, int x, int y, float amount, Planes image)
    {
        float energy = 0;
        foreach (Gift gift in gifts)
            foreach (Gift other in gifts)
                energy += gift.Shift == other.Shift ? gift.WeightAt(x, y) * other.WeightAt(x, y) : 0;
        foreach (Gift gift in gifts)
        {
            float weight = amount * gift.WeightAt(x, y);
            for (int channel = 0, index = 0; channel < image.Length; channel++)
            {
                foreach (Matrix octave in detail[channel])
                {
                    (float own, float donor) = gift.Gains[index++];
                    float here = limits.GrainOf(octave[y, x], x, y),
                        there = limits.GrainOf(octave[y + gift.Shift.Y, x + gift.Shift.X], x, y) / MathF.Sqrt(energy);
                    image[channel][y, x] += weight * limits.Openness(octave[y, x], x, y) * (own * here + donor * there);
                }
            }
        }
    }

    /// <summary>What one cell takes from its donor: gains for each channel and octave.</summary>
    private sealed record Gift(Region Cell, (int X, int Y) Shift, (float Own, float Donor)[] Gains)
    {
        [MethodImpl(Compile.Inline)]
        public float WeightAt(int x, int y) =>
            (uint)(x - Cell.X) < Side && (uint)(y - Cell.Y) < Side ? Taper[x - Cell.X] * Taper[y - Cell.Y] : 0;
    }
}
