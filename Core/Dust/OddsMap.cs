using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>What the network makes of a part of a photo, at a byte a pixel.</summary>
internal sealed class OddsMap
{
    private const float StepsPerUnit = 10;

    /// <summary>The log odds at which a mark's outline is drawn.</summary>
    private const float Outline = -1.8f;

    /// <summary>In log odds. So low an outline takes in a faint rim, which lowers a mark's odds by about this.</summary>
    private const float RimAllowance = 0.3f;

    /// <summary>The side of a tile, and how many are worked on at once. Each takes about 100 MB.</summary>
    private const int Tile = 512,
        MostInFlight = 4;

    /// <summary>How far around a tile the photo is read. The network hardly heeds anything further away.</summary>
    private const int Margin = 40;

    private readonly ScanView view;
    private readonly Region place;

    // Steps above the outline: positive in a bright mark, negative in a dark one, and otherwise 0.
    private readonly sbyte[] levels;

    private OddsMap(ScanView view, Region area)
    {
        place = Region.Between(area.X / view.Scale, area.Y / view.Scale, area.Right / view.Scale, area.Bottom / view.Scale);
        (this.view, levels) = (view, new sbyte[place.Area]);
    }

    /// <summary>Runs the network over each view.</summary>
    /// <param name="views">The photo at one or more sizes.</param>
    /// <param name="area">The part to look at, in the photo's pixels.</param>
    /// <param name="job">The threads to use.</param>
    public static List<Candidate> Candidates(IEnumerable<ScanView> views, Region area, Job job)
    {
        OddsMap[] maps = [.. views.Select(view => new OddsMap(view, area)).Where(map => !map.place.IsEmpty)];
        (OddsMap Map, Region Tile)[] tiles = [.. maps.SelectMany(map => map.place.Split(Tile), (map, tile) => (map, tile))];
        Job bounded = job.WithThreads(Math.Min(job.Threads, MostInFlight));
        bounded.For(tiles.Length, index =>
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            (OddsMap map, Region tile) = tiles[index];
            map.Keep(Odds(map.view, tile, lease.Workspace, bounded.SharedBy(tiles.Length).Silent), tile);
            job.Advance(1.0 / tiles.Length);
        });
        return [.. maps.SelectMany(map => map.TakeCandidates(job.Cancellation))];
    }

    /// <summary>Collects each connected patch above the outline, which uses the map up.</summary>
    private List<Candidate> TakeCandidates(CancellationToken cancellation)
    {
        List<Candidate> candidates = [];
        for (int at = 0, skipped; (skipped = levels.AsSpan(at).IndexOfAnyExcept((sbyte)0)) >= 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            at += skipped;
            candidates.Add(Take(at % place.Width, at / place.Width));
        }
        return candidates;
    }

    /// <summary>The mean of two looks, the second at the transposed picture. Chance mistakes seldom appear in both.</summary>
    private static Matrix[] Odds(ScanView view, Region tile, Workspace workspace, Job job)
    {
        Region window = tile.Grow(Margin).Intersect(view.Frame).Aligned(MarkNetwork.Cell);
        Matrix[] rgb = view.Read(window, workspace, job.Cancellation),
            odds = MarkNetwork.Odds(rgb, window, tile, job);
        if (ScanView.IsLarge(view.Photo))
            return odds;
        Matrix[] turned =
            MarkNetwork.Odds([.. rgb.Select(plane => plane.Transposed())], Transposed(window), Transposed(tile), job);
        for (int side = 0; side < odds.Length; side++)
            Vectors.Combine(0.5f, turned[side].Transposed().All, 0.5f, odds[side].All, odds[side].All);
        return odds;

        static Region Transposed(Region region) => new(region.Y, region.X, region.Height, region.Width);
    }

    [MethodImpl(Compile.Hot)]
    private void Keep(Matrix[] odds, Region tile)
    {
        for (int y = tile.Y; y < tile.Bottom; y++)
        {
            Span<float> bright = odds[0].Row(y - tile.Y),
                dark = odds[1].Row(y - tile.Y);
            Span<sbyte> row = levels.AsSpan((y - place.Y) * place.Width + tile.X - place.X, tile.Width);
            for (int x = 0; x < row.Length; x++)
                if (bright[x] > Outline || dark[x] > Outline)
                    row[x] = (sbyte)(bright[x] > dark[x] ? Level(bright[x]) : -Level(dark[x]));
        }

        float Level(float odds) => Math.Min(sbyte.MaxValue, MathF.Ceiling((odds - Outline) * StepsPerUnit));
    }

    [MethodImpl(Compile.Hot)]
    private Candidate Take(int startX, int startY)
    {
        int side = Math.Sign(levels[startY * place.Width + startX]);
        List<(int X, int Y)> cells = [];
        List<int> heights = [];
        Visit(startX, startY);
        for (int next = 0; next < cells.Count; next++)
            for (int y = Math.Max(0, cells[next].Y - 1); y <= Math.Min(place.Height - 1, cells[next].Y + 1); y++)
                for (int x = Math.Max(0, cells[next].X - 1); x <= Math.Min(place.Width - 1, cells[next].X + 1); x++)
                    Visit(x, y);

        // The rim of a true mark is in doubt, and the peak of a long edge is chance.
        heights.Sort();
        float odds = Outline + heights[heights.Count * 4 / 5] / StepsPerUnit + RimAllowance;
        return new(side > 0, odds, view.Scale, [.. cells.Select(cell => (place.X + cell.X, place.Y + cell.Y))]);

        void Visit(int x, int y)
        {
            ref sbyte level = ref levels[y * place.Width + x];
            if (level * side <= 0)
                return;
            cells.Add((x, y));
            heights.Add(level * side);
            level = 0;
        }
    }
}
