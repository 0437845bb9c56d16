using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Thin;

/// <summary>
/// Carries a pattern that repeats, such as a screentone or a weave, through a hole by copying it from a whole period away.
/// Recovery would average patches that are out of step, to grey.
/// </summary>
internal static class RepeatFill
{
    private const int Cell = 16,
        Context = 12,
        Radius = 32,
        Surveyed = Cell + 2 * (Context + Radius + 1),
        RowStep = 3, // Every third row tells a period as surely as all of them.
        FewestPairs = 100,
        Rounds = 3;

    /// <summary>Recovery copes with any pattern in a hole that holds no square of this side.</summary>
    private const int NarrowestHole = 4;

    /// <summary>A period leaves at most this share of the squared difference that a shift by one pixel leaves.</summary>
    private const float Tolerance = 0.1f;

    /// <summary>Fills what it can of the needed pixels, which then count as known and no longer as needed.</summary>
    public static void Apply(ThinHole hole, Job job)
    {
        // Where the damage is too dense to find a period, one round's copies are the next one's evidence.
        for (int round = 0; round < Rounds && CopyOnce(hole.Canvas, hole.Needed, job);)
            round++;
    }

    /// <summary>Whether any period was found.</summary>
    private static bool CopyOnce(Canvas canvas, Matrix needed, Job job)
    {
        Region seen = canvas.Seen.Within(canvas.Place);
        Region[] cells = Array.FindAll(seen.Split(Cell), cell =>
            needed.HoldsSquare(cell.Grow(NarrowestHole - 1).Intersect(seen), NarrowestHole)
        );
        var periods = new (int X, int Y)[cells.Length][];
        job.For(
            cells.Length,
            () => new[] { canvas.Known.Blank(Surveyed, Surveyed), canvas.Known.Blank(Surveyed, Surveyed) },
            (index, scratch) => periods[index] = Periods(canvas, cells[index].Grow(Context).Intersect(seen), scratch)
        );
        if (periods.All(shifts => shifts.Length == 0))
            return false;
        Matrix intact = canvas.Known.Clone();
        for (int index = 0; index < cells.Length; index++)
            Copy(canvas, intact, needed, cells[index], periods[index]);
        return true;
    }

    /// <summary>The shifts under which a window repeats, best first. Sliding along a mere edge is not among them.</summary>
    [MethodImpl(Compile.Hot)]
    private static (int X, int Y)[] Periods(Canvas canvas, Region window, Matrix[] scratch)
    {
        Region around = window.Grow(Radius + 1),
            inside = around.Intersect(canvas.Place.Within(canvas.Place));
        (Matrix luma, Matrix known) = (scratch[0], scratch[1]);
        known.All.Clear();
        for (int y = inside.Y, left = inside.X - around.X; y < inside.Bottom; y++)
        {
            canvas.Colours.Luma.Row(y).Slice(inside.X, inside.Width).CopyTo(luma.Row(y - around.Y)[left..]);
            canvas.Known.Row(y).Slice(inside.X, inside.Width).CopyTo(known.Row(y - around.Y)[left..]);
        }
        window = window.Within(around);
        float Difference(int across, int down) => Differences(luma, known, window, across, down, float.MaxValue)[0];

        float limit = Tolerance * (Difference(1, 0) + Difference(0, 1)) / 2;
        List<(float Difference, int X, int Y)> periods = [];
        for (int y = -Radius; limit is > 0 and < float.PositiveInfinity && y <= Radius; y++)
        {
            for (int left = -Radius; left < Radius; left += Vector<float>.Count)
            {
                Vector<float> differences = Differences(luma, known, window, left, y, limit);
                for (int lane = 0, x = left; lane < Vector<float>.Count; lane++, x++)
                    if (differences[lane] < limit && (x, y) != (0, 0))
                        periods.Add((differences[lane], x, y));
            }
        }

        // The shifts along an edge or over a plain area lie close together, while a period stands nearly alone.
        bool IsAlone((float Difference, int X, int Y) shift) =>
            !periods.Exists(other => Math.Max(Math.Abs(other.X - shift.X), Math.Abs(other.Y - shift.Y)) == 2)
            && Math.Max(Math.Abs(shift.X), Math.Abs(shift.Y)) > 2;
        (int X, int Y)[] found = [.. periods.Where(IsAlone).Order().Select(shift => (shift.X, shift.Y))];

        // Shifts along one line follow a slanted edge or a fence, which recovery does better. A pattern has two directions.
        bool IsAcrossFirst((int X, int Y) shift) =>
            Math.Abs(shift.X * found[0].Y - shift.Y * found[0].X) > 2 * float.Hypot(found[0].X, found[0].Y);
        return found.Any(IsAcrossFirst) ? found : [];
    }

    /// <summary>
    /// The mean squared difference between known pixels a shift apart, for one shift and those to its right, one to a lane.
    /// Infinite where too few are known, or once all are sure to pass a limit.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static Vector<float> Differences(Matrix luma, Matrix known, Region window, int across, int down, float limit)
    {
        Vector<float> sums = default,
            pairs = default,
            hopeless = new(limit * window.Area / RowStep),
            never = new(float.PositiveInfinity);
        for (int y = window.Y; y < window.Bottom; y += RowStep)
        {
            ReadOnlySpan<float> own = luma.Row(y).Slice(window.X, window.Width),
                ownKnown = known.Row(y).Slice(window.X, own.Length);
            ref float others = ref luma[y + down, window.X + across],
                othersKnown = ref known[y + down, window.X + across];
            for (int x = 0; x < own.Length; x++)
            {
                Vector<float> difference = Vector.LoadUnsafe(ref others, (nuint)x) - new Vector<float>(own[x]),
                    counts = Vector.LoadUnsafe(ref othersKnown, (nuint)x) * ownKnown[x];
                sums += counts * difference * difference;
                pairs += counts;
            }
            if (Vector.GreaterThanAll(sums, hopeless))
                return never;
        }
        return Vector.ConditionalSelect(Vector.LessThan(pairs, new Vector<float>(FewestPairs)), never, sums / pairs);
    }

    [MethodImpl(Compile.Hot)]
    private static void Copy(Canvas canvas, Matrix intact, Matrix needed, Region cell, (int X, int Y)[] periods)
    {
        for (int y = cell.Y; y < cell.Bottom; y++)
        {
            for (int x = cell.X; x < cell.Right; x++)
            {
                for (int index = 0; index < periods.Length && needed[y, x] != 0; index++)
                {
                    (int column, int row) = (x + periods[index].X, y + periods[index].Y);
                    if ((uint)column >= (uint)intact.Columns || (uint)row >= (uint)intact.Rows || intact[row, column] == 0)
                        continue;
                    foreach (Matrix channel in canvas.Colours)
                        channel[y, x] = channel[row, column];
                    (canvas.Known[y, x], needed[y, x]) = (1, 0);
                }
            }
        }
    }
}
