using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// For each target, a patch that touches the hole, the shift to a similar source, a patch that is wholly known: found by
/// PatchMatch (Barnes et al. 2009).
/// </summary>
internal sealed class NearestNeighbourField
{
    private const int Band = 8;

    /// <summary>A patch this near to known pixels, or nearer, rests on them.</summary>
    private const float RimDepth = 2;

    /// <summary>A match this close is a copy, and needs no search.</summary>
    private const float Exact = 1e-9f;

    private readonly Match[] matches;
    private readonly bool mayWarp;
    private readonly Region area;
    private readonly int seed;
    private int sweep;

    /// <param name="level">The picture.</param>
    /// <param name="coarser">The matches to start from, at half the size. Where they give none, chance does.</param>
    /// <param name="mayWarp">
    /// Whether to search all warped views. Otherwise, only those that the coarser matches use are made.
    /// </param>
    /// <param name="seed">Steers the random search.</param>
    /// <param name="job">Where to run.</param>
    public NearestNeighbourField(TextureLevel level, NearestNeighbourField? coarser, bool mayWarp, int seed, Job job)
    {
        (Level, area, this.mayWarp, this.seed, matches) = (level, level.Area, mayWarp, seed, new Match[level.Area.Area]);
        bool IsNeeded(int view) => mayWarp || coarser?.matches.Any(match => match.View == view) == true;
        Views = [level, .. Warp.All.Index().Skip(1).Select(warp => IsNeeded(warp.Index) ? warp.Item.Of(level, job) : level)];
        (Targets, Depths) = (area.Intersect(level.Centres), Distances.To(level.Known(), 1, job.Cancellation));
        job.For(Targets.Height, [MethodImpl(Compile.Hot)] (row) =>
        {
            for (int x = Targets.X, y = Targets.Y + row; x < Targets.Right; x++)
                if (level.IsTarget(x, y))
                    this[x, y] = coarser is null ? Anywhere(x, y, 0) : Inherit(coarser, x, y);
        });
    }

    public TextureLevel Level { get; }

    /// <summary>The level under each <see cref="Warp"/>, or unwarped where no match can use that.</summary>
    public TextureLevel[] Views { get; }

    /// <summary>Holds every target.</summary>
    public Region Targets { get; }

    /// <summary>Each pixel's distance from a known one, over the level's area.</summary>
    public Matrix Depths { get; }

    /// <summary>A patch that is no target is its own match.</summary>
    public ref Match this[int x, int y]
    {
        [MethodImpl(Compile.Inline)]
        get => ref matches[(y - area.Y) * area.Width + x - area.X];
    }

    /// <summary>One sweep of propagation and random search. Bands that are not neighbours run at once.</summary>
    /// <param name="radius">How far from a match to look for a better one.</param>
    /// <param name="job">Where to run.</param>
    public void Improve(int radius, Job job)
    {
        sweep++;
        int bands = (Targets.Height + Band - 1) / Band;
        for (int parity = 0; parity < 2; parity++)
            job.For((bands + 1 - parity) / 2, index => ImproveBand(Targets.Y + (2 * index + parity) * Band, radius));
    }

    /// <summary>Takes a shift for an unknown pixel's patch, if that is better than its match.</summary>
    public void Offer(int x, int y, int across, int down)
    {
        if (Targets.Intersect(new Region(x, y, 1, 1)).IsEmpty)
            return;
        ref Match match = ref this[x, y];
        match = match with { Cost = Cost(x, y, match, float.MaxValue) };
        Try(x, y, new Match(across, down, 0), ref match);
    }

    [MethodImpl(Compile.Hot)]
    private Match Inherit(NearestNeighbourField coarser, int x, int y)
    {
        Region parents = coarser.Targets;
        Match parent = coarser[Math.Clamp(x / 2, parents.X, parents.Right - 1), Math.Clamp(y / 2, parents.Y, parents.Bottom - 1)];
        return Views[parent.View].IsSource(x + 2 * parent.X, y + 2 * parent.Y)
            ? parent with { X = 2 * parent.X, Y = 2 * parent.Y }
            : Anywhere(x, y, parent.Cost);
    }

    private Match Anywhere(int x, int y, float cost)
    {
        (int column, int row) = Level.SourceFrom(Random(x, y, 0) % (Level.Width * Level.Height));
        return new Match(column - x, row - y, cost);
    }

    [MethodImpl(Compile.Hot)]
    private void ImproveBand(int top, int radius)
    {
        int step = sweep % 2 == 0 ? 1 : -1,
            bottom = Math.Min(Targets.Bottom, top + Band) - 1,
            everywhere = Math.Max(Level.Width, Level.Height) / 2;
        for (int y = step > 0 ? top : bottom; y >= top && y <= bottom; y += step)
        {
            for (int x = step > 0 ? Targets.X : Targets.Right - 1; x >= Targets.X && x < Targets.Right; x += step)
            {
                if (!Level.IsTarget(x, y))
                    continue;
                ref Match match = ref this[x, y];
                match = match with { Cost = Cost(x, y, match, float.MaxValue) };
                if (match.Cost < Exact)
                    continue;
                Try(x, y, this[x - step, y], ref match);
                Try(x, y, this[x, y - step], ref match);
                Try(x, y, this[x, y + step], ref match);

                // Real pixels at the rim can show what the coarser scales did not, so there the search stays wide.
                bool atRim = Depths[y - area.Y, x - area.X] <= RimDepth;
                for (int reach = atRim ? everywhere : Math.Min(radius, everywhere); reach >= 1; reach /= 2)
                    Try(x, y, match.Nudged(reach, Random(x, y, reach)), ref match);
                if (mayWarp)
                    TryAnotherView(x, y, everywhere, ref match);
            }
        }
    }

    /// <summary>Tries the same source in another view, and places ever further from it.</summary>
    [MethodImpl(Compile.Hot)]
    private void TryAnotherView(int x, int y, int everywhere, ref Match match)
    {
        int view = (match.View + 1 + Random(x, y, 0) % (Views.Length - 1)) % Views.Length;
        (int column, int row) = Warp.All[match.View].Origin(x + match.X, y + match.Y, Level.Pivot);
        (column, row) = Warp.All[view].Inverse.Origin(column, row, Level.Pivot);
        var same = new Match(column - x, row - y, 0, (byte)view);
        Try(x, y, same, ref match);
        for (int reach = everywhere; reach >= 1; reach /= 4)
            Try(x, y, same.Nudged(reach, Random(x, y, -reach)), ref match);
    }

    [MethodImpl(Compile.Inline)]
    private void Try(int x, int y, Match shift, ref Match match)
    {
        if (
            (shift.X != match.X || shift.Y != match.Y || shift.View != match.View)
            && Views[shift.View].IsSource(x + shift.X, y + shift.Y)
            && Cost(x, y, shift, match.Cost) is var cost
            && cost < match.Cost
        )
            match = shift with { Cost = cost };
    }

    /// <summary>Given up on once it passes a limit.</summary>
    [MethodImpl(Compile.Hot)]
    private float Cost(int x, int y, Match shift, float limit)
    {
        Warp warp = Warp.All[shift.View];
        (int column, int row) = warp.Origin(x + shift.X, y + shift.Y, Level.Pivot);
        float factor = warp.Penalty * Match.Remoteness(column - x, row - y),
            room = limit / factor,
            distance = Level.Distance(x, y, Views[shift.View], shift.X, shift.Y, room);
        return distance < room ? factor * distance : limit;
    }

    [MethodImpl(Compile.Inline)]
    private int Random(int x, int y, int draw) => SplitMix.Of(seed, y * Level.Width + x, draw * 64 + sweep);
}
