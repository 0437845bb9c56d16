using System.Collections.Concurrent;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Networks;

/// <summary>
/// Runs a small convolutional network, such as a U-Net, on a part of some planes. Each layer computes only what the wanted pixels
/// depend on, and on a grid that is fixed to the picture, so they are the same to the bit at any tiling and number of threads.
/// </summary>
internal sealed class Network
{
    private static readonly ConcurrentDictionary<string, Lazy<Network>> Loaded = new();

    private readonly Layer[] layers;
    private readonly int inputs,
        fold;

    /// <summary>The pixels along one of the coarsest map's.</summary>
    private readonly int cell;

    /// <summary>
    /// For each map, the buffer that holds it. A buffer is used again once its map has been read for the last time.
    /// </summary>
    private readonly int[] buffers;

    private readonly int bufferCount,
        scratchLength;

    public Network(WeightsFile file)
    {
        (inputs, fold) = (file.Inputs, file.Fold);
        layers = [.. file.Layers.Select(Prepare)];
        cell = fold << layers.Max(layer => layer.Level);
        buffers = ShareBuffers(layers);
        (bufferCount, scratchLength) = (buffers.Max() + 1, layers.Max(layer => layer.ScratchLength));
        Reach = Enumerable.Range(0, 4 * cell).Max(ReachFrom);
    }

    /// <summary>How far round a pixel the input bears on it.</summary>
    public int Reach { get; }

    /// <summary>The one in the embedded file name.prnet.</summary>
    public static Network Bundled(string name) =>
        Loaded.GetOrAdd(name, static name => new(() => new(WeightsFile.Bundled(name)))).Value;

    /// <summary>
    /// The output planes for the wanted pixels. They, and all the maps, are made in the first plane's workspace.
    /// </summary>
    /// <param name="planes">The inputs. Their edge is taken for the picture's.</param>
    /// <param name="place">Where they lie in the picture.</param>
    /// <param name="wanted">A part of that.</param>
    /// <param name="job">Where to run.</param>
    public Matrix[] Run(Matrix[] planes, Region place, Region wanted, Job job)
    {
        if (planes.Length != inputs || (planes[0].Columns, planes[0].Rows) != (place.Width, place.Height))
            throw new ArgumentException($"The network takes {inputs} planes of the size of {place}.", nameof(planes));
        if (wanted.IsEmpty || wanted.Intersect(place) != wanted)
            throw new ArgumentException($"{wanted} is not a part of {place}.", nameof(wanted));
        Region bounds = place.Aligned(cell).Reduced(fold);
        Span<Region> held = stackalloc Region[layers.Length + 1],
            computed = stackalloc Region[layers.Length + 1];
        TraceBack(wanted, bounds, held, computed);
        FeatureMap[] maps = Allocate(held, planes[0].Workspace);
        var scratch = new Matrix[job.Threads];
        foreach (ref Matrix own in scratch.AsSpan())
            own = planes[0].Blank(1, scratchLength);

        maps[0].Fold(planes, place, fold);
        maps[0].ClearOutside(bounds);
        for (int map = 1; map < maps.Length; map++)
        {
            Apply(maps, map, computed[map], scratch, job);
            maps[map].ClearOutside(bounds.Reduced(1 << layers[map - 1].Level));
            job.Advance(1.0 / layers.Length);
        }
        var outputs = new Matrix[layers[^1].Outputs / (fold * fold)];
        foreach (ref Matrix output in outputs.AsSpan())
            output = planes[0].Blank(wanted.Height, wanted.Width);
        maps[^1].Unfold(outputs, wanted, fold);
        return outputs;
    }

    private static Layer Prepare(LayerWeights weights, int index) =>
        weights.Kind switch
        {
            LayerKind.Convolution => new Convolution(weights, phase: index % 2 * 2),
            LayerKind.Halving => new Halving(weights),
            LayerKind.Pooling => new Pooling(weights),
            _ => new Doubling(weights),
        };

    private static int[] ShareBuffers(Layer[] layers)
    {
        int[] buffers = new int[layers.Length + 1];
        for (int map = 1; map < buffers.Length; map++)
        {
            IEnumerable<int?> stillRead = layers[(map - 1)..].SelectMany(layer => new[] { layer.Source, layer.Addend });
            IEnumerable<int> taken = stillRead.Where(other => other < map).Select(other => buffers[other!.Value]);
            buffers[map] = Enumerable.Range(0, buffers.Length).Except(taken).First();
        }
        return buffers;
    }

    private static void Include(ref Region region, Region more) => region = region.IsEmpty ? more : region.Union(more);

    /// <summary>Finds for each map the pixels that later layers read, and the tiles of them that lie within the bounds.</summary>
    private void TraceBack(Region wanted, Region? bounds, Span<Region> held, Span<Region> computed)
    {
        held.Clear();
        held[^1] = wanted.Reduced(fold);
        for (int map = layers.Length; map > 0; map--)
        {
            Layer layer = layers[map - 1];
            computed[map] = layer.Tiles(bounds?.Reduced(1 << layer.Level).Intersect(held[map]) ?? held[map]);
            Include(ref held[map], computed[map]);
            Include(ref held[layer.Source], layer.Reads(computed[map]));
            if (layer.Addend is { } addend)
                Include(ref held[addend], computed[map]);
        }
    }

    private int ReachFrom(int place)
    {
        var held = new Region[layers.Length + 1];
        TraceBack(new Region(place, place, 1, 1), null, held, new Region[held.Length]);
        return Math.Max(place - held[0].X * fold, held[0].Right * fold - 1 - place);
    }

    private FeatureMap[] Allocate(ReadOnlySpan<Region> held, Workspace? workspace)
    {
        var maps = new FeatureMap[held.Length];
        for (int buffer = 0; buffer < bufferCount; buffer++)
        {
            int length = 0;
            for (int map = 0; map < maps.Length; map++)
                if (buffers[map] == buffer)
                    length = Math.Max(length, FeatureMap.Length(held[map], Channels(map)));
            var memory = Matrix.Uninitialised(1, length, workspace);
            for (int map = 0; map < maps.Length; map++)
                if (buffers[map] == buffer)
                    maps[map] = new FeatureMap(memory, held[map], Channels(map));
        }
        return maps;
    }

    private int Channels(int map) => map == 0 ? inputs * fold * fold : layers[map - 1].Outputs;

    private void Apply(FeatureMap[] maps, int map, Region tiles, Matrix[] scratch, Job job) =>
        job.For(scratch.Length, band =>
        {
            Layer layer = layers[map - 1];
            int rows = tiles.Height / layer.TileSide;
            for (int row = rows * band / scratch.Length; row < rows * (band + 1) / scratch.Length; row++)
            {
                if (job.Cancellation.IsCancellationRequested)
                    return;
                Region line = tiles with { Y = tiles.Y + layer.TileSide * row, Height = layer.TileSide };
                layer.Apply(maps[layer.Source], maps[layer.Addend ?? 0], maps[map], line, scratch[band]);
            }
        });
}
