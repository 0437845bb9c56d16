using System.Runtime.InteropServices;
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
    public static void Serve(Stream requests, Stream answers)
    {
        var job = new Job(1);
        float[] header = new float[4];
        while (requests.ReadAtLeast(MemoryMarshal.AsBytes(header.AsSpan()), 4 * sizeof(float), throwOnEndOfStream: false) > 0)
        {
            Raster noisy = Read(requests, (int)header[0], (int)header[0], (int)header[1]),
                clean = Read(requests, noisy.Width, noisy.Height, noisy.Channels);
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            var filter = DenoiseFilter.For(noisy, new() { Noise = float.IsNaN(header[2]) ? null : header[2] }, job);
            Region frame = Region.Of(noisy),
                place = frame.Grow(filter.Rim.X);
            Canvas canvas = new(noisy, place, frame, null, lease.Workspace),
                truth = new(clean, place, frame, null, lease.Workspace);
            canvas.Amplify(filter.Gain);
            truth.Amplify(filter.Gain);
            Planes recovered = filter.Recover(canvas, PatchDictionary.Bundled, header[3] > 0, job),
                errors = truth.Colours.ToOpponent();
            (Matrix[] inputs, Matrix sigmas) = filter.Finish.Describe(canvas.Colours, recovered, .., frame.Within(place));
            for (int channel = 0; channel < errors.Length; channel++)
                Vectors.AddScaled(-1, recovered[channel].All, errors[channel].All);
            foreach (Matrix plane in inputs.Append(sigmas).Concat(truth.Cut(errors, frame)))
                for (int y = 0; y < plane.Rows; y++)
                    answers.Write(MemoryMarshal.AsBytes(plane.Row(y)));
            answers.Flush();
        }
    }

    public static Raster Read(Stream requests, int width, int height, int channels)
    {
        var picture = new Raster(width, height, channels);
        for (int channel = 0; channel < channels; channel++)
            requests.ReadExactly(MemoryMarshal.AsBytes(picture.Plane(channel)));
        return picture;
    }
}
