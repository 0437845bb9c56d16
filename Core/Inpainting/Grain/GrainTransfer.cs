using System.Numerics;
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

    /// <summary>Zeros follow it, so that a register may start anywhere in it.</summary>
    private static readonly float[] Taper =
    [
        .. Enumerable.Range(0, Side).Select(at => MathF.Pow(float.SinPi((at + 0.5f) / Side), 2)),
        .. new float[Vector<float>.Count],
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
            for (int x = inner.X, y = inner.Y + row, count; x < inner.Right; x += count)
            {
                count = 1;
                if (canvas.Known[y, x] != 0)
                    continue;
                count = Math.Min(Math.Min(Vector<float>.Count, inner.Right - x), Pitch - (x - left) % Pitch);
                int last = (y - top) / Pitch * columns + (x - left) / Pitch;
                ReadOnlySpan<Gift> over = [gifts[last - columns - 1]!, gifts[last - columns]!, gifts[last - 1]!, gifts[last]!];
                transfer.Add(over, x, y, count, amount, canvas.Colours);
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
        Vector<float> areas = default,
            owns = default,
            givens = default,
            shareds = default,
            ownsAround = default,
            givensAround = default;
        (int across, int down) = gift.Shift;
        for (int x = cell.X; x < cell.Right; x += Vector<float>.Count)
        {
            Vector<float> isInside = Vector.LessThan<float>(Vector<float>.Indices, new(cell.Right - x));
            for (int y = cell.Y; y < cell.Bottom; y++)
            {
                Vector<float> isMissing = Vector.Equals<float>(known.Lanes(y, x), default),
                    isAround = isInside & ~(isMissing | Vector.Equals<float>(known.Lanes(y + down, x + across), default));
                Vector<float> here = isInside & limits.GrainOf(octave.Lanes(y, x), x, y),
                    there = isInside & limits.GrainOf(octave.Lanes(y + down, x + across), x, y),
                    taper = gift.WeightsAt(x, y),
                    weight = isInside & isMissing & (taper * limits.Openness(octave.Lanes(y, x), x, y));
                areas += weight;
                owns += weight * here * here;
                givens += weight * there * there;
                shareds += weight * here * there;
                ownsAround += isAround & (taper * here * here);
                givensAround += isAround & (taper * there * there);
            }
        }
        (float area, float own, float given) = (Vector.Sum(areas), Vector.Sum(owns), Vector.Sum(givens));
        (float shared, float ownAround, float givenAround) =
            (Vector.Sum(shareds), Vector.Sum(ownsAround), Vector.Sum(givensAround));
        float trust = TrustInDonor * given / area + 1e-12f,
            correction = Math.Clamp((ownAround + trust) / (givenAround + trust), 1 / MostCorrection, MostCorrection),
            lack = correction * given - own - RoundingEnergy * area;
        if (!(lack > 0))
            return (0, 0);
        float raised = Math.Min(MostRaised, MathF.Sqrt(1 + lack / own));
        (shared, lack) = (raised * Math.Max(0, shared), Math.Max(0, lack - (raised * raised - 1) * own));
        return (raised - 1, (MathF.Sqrt(shared * shared + given * lack) - shared) / given);
    }

    /// <summary>
    /// Blends so that the energy is kept: the same donor adds up in size, and different ones in their squares. Changes the
    /// unknown ones of a few pixels in a row, which lie under the same four gifts.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Add(ReadOnlySpan<Gift> gifts, int x, int y, int count, float amount, Planes image)
    {
        Vector<float> energy = default;
        foreach (Gift gift in gifts)
            foreach (Gift other in gifts)
                energy += gift.Shift == other.Shift ? gift.WeightsAt(x, y) * other.WeightsAt(x, y) : default;
        Vector<float> evening = Vector<float>.One / Vector.SquareRoot(energy);
        for (int channel = 0; channel < image.Length; channel++)
        {
            Vector<float> grain = default;
            foreach (Gift gift in gifts)
            {
                int index = channel * Octaves.Count;
                foreach (Matrix octave in detail[channel])
                {
                    (float own, float donor) = gift.Gains[index++];
                    Vector<float> fill = octave.Lanes(y, x),
                        here = limits.GrainOf(fill, x, y),
                        there = evening * limits.GrainOf(octave.Lanes(y + gift.Shift.Y, x + gift.Shift.X), x, y);
                    grain += gift.WeightsAt(x, y) * limits.Openness(fill, x, y) * (own * here + donor * there);
                }
            }
            for (int lane = 0; lane < count; lane++)
                if (known[y, x + lane] == 0)
                    image[channel][y, x + lane] += amount * grain[lane];
        }
    }

    /// <summary>What one cell takes from its donor: gains for each channel and octave.</summary>
    private sealed record Gift(Region Cell, (int X, int Y) Shift, (float Own, float Donor)[] Gains)
    {
        /// <summary>For a pixel of the cell and those to its right.</summary>
        [MethodImpl(Compile.Inline)]
        public Vector<float> WeightsAt(int x, int y) => new Vector<float>(Taper, x - Cell.X) * Taper[y - Cell.Y];
    }
}
