using MathNet.Numerics.Statistics;
using PatchRestore.Dust.Scratches;
using PatchRestore.Networks;

namespace PatchRestore.Dust.Decision;

/// <summary>
/// Whether a straight line is a transport scratch, and no wire, ruling, painted stripe or horizon. The network answers twice: for
/// any photo, and for one whose user has named the line's kind. Training/scratch_decision.py fits it.
/// </summary>
internal static class ScratchDecision
{
    /// <summary>The line is one of all that were found in the frame.</summary>
    public static bool Takes(TransportScratch line, TransportScratch[] all, Region frame, DustOptions options)
    {
        float[] logOdds = DenseNetwork.Bundled("scratch").Run(Evidence(line, all, frame));
        return options.Allows(line.IsBright) && logOdds[options.Names(line.IsBright) ? 1 : 0] + options.Leeway > 0;
    }

    /// <summary>Its look, how near it is to the edge, and the lines beside and across it. A change calls for a new fit.</summary>
    public static float[] Evidence(TransportScratch line, TransportScratch[] all, Region frame)
    {
        (int length, int breadth) = line.IsVertical ? (frame.Height, frame.Width) : (frame.Width, frame.Height);
        TransportScratch[] parallel = Array.FindAll(all, other => other.IsVertical == line.IsVertical);
        float[] places = [.. parallel.Where(other => other.IsBright == line.IsBright).Select(Place).Order()],
            spaces = [.. places.Zip(places[1..], (before, after) => after - before)];
        float usual = spaces.Median(),
            fromEdge = Math.Abs(Math.Min(Place(line), breadth - Place(line))) / breadth;
        return
        [
            .. line.Look,
            MathF.Tanh(10 * fromEdge),
            MathF.Log(places.Length),
            MathF.Log(Math.Max(1, spaces.Count(space => Math.Abs(space - usual) < 1 + usual / 20))), // As a ruling has.
            float.LogP1(parallel.Length - places.Length),
            float.LogP1(all.Length - parallel.Length),
        ];

        float Place(TransportScratch scratch) => scratch.Line.Across(length / 2f);
    }
}
