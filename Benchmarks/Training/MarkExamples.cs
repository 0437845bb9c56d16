using PatchRestore.Dust;
using PatchRestore.Dust.Decision;
using PatchRestore.Execution;

namespace PatchRestore.Benchmarks;

/// <summary>Tells Training/mark_decision.py the candidates that a network sees in a picture, and the evidence.</summary>
internal static class MarkExamples
{
    /// <summary>
    /// A request is floats: the width, the height, the area to search, the sizes at which to look for dust or 0 for cracks, and
    /// the red, green and blue planes. The answer is the number of candidates, and for each its length, the size of its cells,
    /// the length of its evidence, that, and its cells.
    /// </summary>
    public static void Serve()
    {
        var job = new Job(1);
        using var requests = new FloatRequests();
        foreach (float[] floats in requests.Headers(7))
        {
            int[] header = Array.ConvertAll(floats, number => (int)number);
            var photo = new Overview(requests.ReadPicture(header[0], header[1], channels: 3), job);
            Region area = new(header[2], header[3], header[4], header[5]);
            MarkSurvey survey =
                header[6] > 0 ? MarkSurvey.OfDust(photo, area, header[6], job) : MarkSurvey.OfCracksAndSpots(photo, area, job);
            requests.Answer([survey.Suspects.Length]);
            foreach ((Candidate mark, _, float[] own, PhotoEvidence kind) in survey.Suspects)
            {
                IEnumerable<float> cells = mark.Cells.SelectMany(cell => new float[] { cell.X, cell.Y });
                float[] record = [(float)mark.Scale, own.Length + kind.All.Length, .. own, .. kind.All, .. cells];
                requests.Answer([record.Length, .. record]);
            }
        }
    }
}
