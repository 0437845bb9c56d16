using PatchRestore.Denoising;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Benchmarks;

/// <summary>Tells Training/denoise.py what denoising's finish sees in a picture, and what it should answer.</summary>
internal static class FinishExamples
{
    /// <summary>
    /// A request is floats: the side, the channels, the noise level or NaN to measure it, 1 to adapt, and the noisy and the
    /// clean planes. The answer is the network's inputs, the sigmas, and the error of the recovery in each channel.
    /// </summary>
    public static void Serve()
    {
        var job = new Job(1);
        using var requests = new FloatRequests();
        foreach (float[] header in requests.Headers(4))
        {
            Raster noisy = requests.ReadPicture((int)header[0], (int)header[0], (int)header[1]),
                clean = requests.ReadPicture(noisy.Width, noisy.Height, noisy.Channels);
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            var filter = DenoiseFilter.For(noisy, new() { Noise = float.IsNaN(header[2]) ? null : header[2] }, job);
            Region frame = Region.Of(noisy),
                place = frame.Grow(filter.Rim.X);
            Canvas canvas = new(noisy, place, frame, null, lease.Workspace),
                truth = new(clean, place, frame, null, lease.Workspace);
            canvas.Amplify(filter.Gain);
            truth.Amplify(filter.Gain);
            bool adapts = header[3] > 0;
            Planes recovered = filter.Recover(canvas, PatchDictionary.Bundled, adapts, job),
                errors = truth.Colours.ToOpponent();
            (Matrix[] inputs, Matrix sigmas) =
                filter.Finish(adapts).Describe(canvas.Colours, recovered, .., frame.Within(place));
            for (int channel = 0; channel < errors.Length; channel++)
                Vectors.AddScaled(-1, recovered[channel].All, errors[channel].All);
            foreach (Matrix plane in inputs.Append(sigmas).Concat(truth.Cut(errors, frame)))
                for (int y = 0; y < plane.Rows; y++)
                    requests.Answer(plane.Row(y));
        }
    }
}
