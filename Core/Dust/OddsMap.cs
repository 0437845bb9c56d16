using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>What a network makes of a part of a photo, at a byte a pixel.</summary>
internal sealed class OddsMap
{
    private const float StepsPerUnit = 10;

    /// <summary>The bit of a level that is set in a mark of the network's second kind.</summary>
    private const byte SecondKind = 0x80;

    /// <summary>How far around a tile the photo is read. The network hardly heeds anything further away.</summary>
    private const int Margin = 40;

    private readonly MarkNetwork network;
    private readonly ScanView view;
    private readonly Region place;

    // Steps above the outline: from 1 in a mark, and otherwise 0.
    private readonly byte[] levels;

    private OddsMap(MarkNetwork network, ScanView view, Region area)
    {
        (this.network, this.view, place) = (network, view, view.CellsOf(area));
        levels = new byte[place.Area];
    }

    /// <summary>Runs a network over each view, and collects what lies above its outline.</summary>
    /// <param name="network">What looks.</param>
    /// <param name="views">The photo at one or more sizes.</param>
    /// <param name="area">The part to look at, in the photo's pixels.</param>
    /// <param name="job">The threads to use.</param>
    public static List<Blob> Blobs(MarkNetwork network, IEnumerable<ScanView> views, Region area, Job job)
    {
        OddsMap[] maps = [.. views.Select(view => new OddsMap(network, view, area)).Where(map => !map.place.IsEmpty)];
        (OddsMap Map, Region Tile)[] tiles = [.. from map in maps from tile in map.place.Split(ScanView.Tile) select (map, tile)];
        Job bounded = job.WithThreads(Math.Min(job.Threads, 4)); // A tile takes about 100 MB.
        bounded.For(tiles.Length, index =>
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            (OddsMap map, Region tile) = tiles[index];
            map.Keep(map.Odds(tile, lease.Workspace, bounded.SharedBy(tiles.Length).Silent), tile);
            job.Advance(1.0 / tiles.Length);
        });
        return [.. maps.SelectMany(map => map.TakeBlobs())];
    }

    /// <summary>The mean of two looks, the second at the transposed picture. Chance mistakes seldom appear in both.</summary>
    private Matrix[] Odds(Region tile, Workspace workspace, Job job)
    {
        Region window = tile.Grow(Margin).Intersect(view.Frame).Aligned(MarkNetwork.Cell);
        Matrix[] rgb = view.Read(window, workspace, job.Cancellation),
            odds = network.Odds(rgb, window, tile, job);
        if (ScanView.IsLarge(view.Photo))
            return odds;
        Matrix[] turned = network.Odds([.. rgb.Select(plane => plane.Transposed())], Transposed(window), Transposed(tile), job);
        for (int kind = 0; kind < odds.Length; kind++)
            Vectors.Combine(0.5f, turned[kind].Transposed().All, 0.5f, odds[kind].All, odds[kind].All);
        return odds;

        static Region Transposed(Region region) => new(region.Y, region.X, region.Height, region.Width);
    }

    [MethodImpl(Compile.Hot)]
    private void Keep(Matrix[] odds, Region tile)
    {
        float outline = network.Outline;
        for (int y = tile.Y; y < tile.Bottom; y++)
        {
            Span<float> first = odds[0].Row(y - tile.Y),
                second = odds[1].Row(y - tile.Y);
            Span<byte> row = levels.AsSpan((y - place.Y) * place.Width + tile.X - place.X, tile.Width);
            for (int x = 0; x < row.Length; x++)
                if (first[x] > outline || second[x] > outline)
                    row[x] = (byte)(first[x] > second[x] ? Level(first[x]) : SecondKind + Level(second[x]));
        }

        float Level(float odds) => Math.Min(SecondKind - 1, MathF.Ceiling((odds - outline) * StepsPerUnit));
    }

    /// <summary>Uses the map up.</summary>
    private IEnumerable<Blob> TakeBlobs() =>
        Components.Of(levels, place.Width, SecondKind).Select(blob => new Blob(
            blob.Values[0] < SecondKind ? network.First : network.Second,
            view.Scale,
            [.. blob.Cells.Select(cell => (place.X + cell.X, place.Y + cell.Y))],
            [.. blob.Values.Select(level => network.Outline + level % SecondKind / StepsPerUnit)]
        ));
}
