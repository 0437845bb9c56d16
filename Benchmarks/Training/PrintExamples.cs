using PatchRestore.Camera;
using PatchRestore.Dust;
using PatchRestore.Dust.Prints;
using PatchRestore.Execution;

namespace PatchRestore.Benchmarks;

/// <summary>Tells Training/print_decision.py the cracks and sensor spots that a picture may have, and the evidence.</summary>
internal static class PrintExamples
{
    /// <summary>
    /// A request is floats: the width, the height, the area to search, and the red, green and blue planes of a picture that needs
    /// no reducing. The answer is the number of candidates, and for each its length, the length of its evidence, that, and its
    /// cells.
    /// </summary>
    public static void Serve()
    {
        var job = new Job(1);
        using var requests = new FloatRequests();
        foreach (float[] floats in requests.Headers(6))
        {
            int[] header = Array.ConvertAll(floats, number => (int)number);
            Raster picture = requests.ReadPicture(header[0], header[1], channels: 3);
            var view = ScanView.Of(picture, new PhotoSample(picture, job));
            var survey = PrintSurvey.Of(view, new(header[2], header[3], header[4], header[5]), job);
            requests.Answer([survey.Suspects.Length]);
            foreach ((Candidate mark, _, float[] evidence) in survey.Suspects)
            {
                float[] record = [evidence.Length, .. evidence, .. mark.Cells.SelectMany(cell => new float[] { cell.X, cell.Y })];
                requests.Answer([record.Length, .. record]);
            }
        }
    }
}
