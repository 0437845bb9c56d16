using System.Runtime.InteropServices;
using PatchRestore.Dust;
using PatchRestore.Execution;

namespace PatchRestore.Benchmarks;

/// <summary>Tells Training/dust_decision.py the candidates in a picture, and how each looks.</summary>
internal static class DustExamples
{
    /// <summary>
    /// A request is floats: the width, the height, the area to search, the number of sizes, and the red, green and blue planes.
    /// The answer is the number of candidates, and for each its length, its square, its scale, the number of its measurements,
    /// those, and its cells.
    /// </summary>
    public static void Serve(Stream requests, Stream answers)
    {
        float[] header = new float[7];
        while (requests.ReadAtLeast(MemoryMarshal.AsBytes(header.AsSpan()), 7 * sizeof(float), throwOnEndOfStream: false) > 0)
        {
            int[] numbers = Array.ConvertAll(header, number => (int)number);
            Raster picture = FinishExamples.Read(requests, numbers[0], numbers[1], channels: 3);
            var survey = new DustSurvey(picture, new(numbers[2], numbers[3], numbers[4], numbers[5]), numbers[6], new Job(1));
            Write([survey.Candidates.Length]);
            foreach ((int index, Candidate mark) in survey.Candidates.Index())
            {
                float[] look = survey.Looks[index].Values;
                float[] record =
                [
                    MarkDecision.SquareOf(survey, index),
                    (float)mark.View.Scale,
                    look.Length,
                    .. look,
                    .. mark.Cells.SelectMany(cell => new float[] { cell.X, cell.Y }),
                ];
                Write([record.Length, .. record]);
            }
            answers.Flush();
        }

        void Write(ReadOnlySpan<float> values) => answers.Write(MemoryMarshal.AsBytes(values));
    }
}
