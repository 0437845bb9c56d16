using PatchRestore.Dust;
using PatchRestore.Dust.Decision;
using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;

namespace PatchRestore.Benchmarks;

/// <summary>Tells Training/scratch_decision.py the straight lines in a picture, and the evidence.</summary>
internal static class ScratchExamples
{
    /// <summary>
    /// A request is floats: the width, the height, and the red, green and blue planes. The answer is the number of lines, and for
    /// each its record's length, the row at which it crosses the middle or -1 if it is upright, and its evidence.
    /// </summary>
    public static void Serve()
    {
        using var requests = new FloatRequests();
        foreach (float[] size in requests.Headers(2))
        {
            var view = new ScanView(requests.ReadPicture((int)size[0], (int)size[1], channels: 3), Gain: 1, Scale: 1);
            TransportScratch[] lines = ScratchSearch.Find(view, view.Frame, new Job(1));
            requests.Answer([lines.Length]);
            foreach (TransportScratch line in lines)
            {
                float[] evidence = ScratchDecision.Evidence(line, lines, view.Frame);
                requests.Answer([1 + evidence.Length, line.IsVertical ? -1 : line.Line.Across(size[0] / 2), .. evidence]);
            }
        }
    }
}
