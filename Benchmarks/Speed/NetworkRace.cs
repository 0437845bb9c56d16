using MathNet.Numerics.Statistics;
using Microsoft.ML.OnnxRuntime;
using PatchRestore.Execution;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Benchmarks;

/// <summary>Runs a bundled network on one tile, by turns on our engine and on ONNX Runtime, with as many threads.</summary>
internal static class NetworkRace
{
    private const int Side = 512,
        Rounds = 25;

    /// <summary>The median seconds of ONNX Runtime, and ours. Only ours include folding the planes and unfolding them.</summary>
    public static double[] Run(string name, int threads)
    {
        var file = WeightsFile.Bundled(name);
        var (random, workspace, frame, job) = (new Random(0), new Workspace(), new Region(0, 0, Side, Side), new Job(threads));
        Matrix[] planes =
            [.. Enumerable.Range(0, file.Inputs).Select(_ => new Matrix(Side, Side).Map(_ => random.NextSingle() - 0.5f))];

        // Waiting threads that spin would take the cores from ours.
        using var options = new SessionOptions { IntraOpNumThreads = threads };
        options.AddSessionConfigEntry("session.force_spinning_stop", "1");
        int side = Side / file.Fold;
        using var session = new InferenceSession(OnnxModel.Of(file, side), options);
        using var input = OrtValue.CreateTensorValueFromMemory(Folded(planes, file.Fold), [1, file.Layers[0].Inputs, side, side]);
        using var run = new RunOptions();
        IDisposableReadOnlyCollection<OrtValue> Theirs() => session.Run(run, [OnnxModel.Input], [input], session.OutputNames);
        Matrix[] Ours()
        {
            workspace.Reset();
            return Network.Bundled(name).Run([planes[0].CloneIn(workspace), .. planes[1..]], frame, frame, job);
        }

        using (IDisposableReadOnlyCollection<OrtValue> expected = Theirs())
        {
            float[] theirs = [.. expected[0].GetTensorDataAsSpan<float>()];
            if (theirs.Zip(Folded(Ours(), file.Fold), (a, b) => Math.Abs(a - b)).Max() > 1e-3 * theirs.Max(Math.Abs))
                throw new InvalidOperationException("The two engines give different results.");
        }
        (double Theirs, double Ours)[] times =
        [
            .. Enumerable.Range(0, Rounds).Select(_ => (Probes.Seconds(() => Theirs().Dispose()), Probes.Seconds(() => Ours()))),
        ];
        return [times.Select(time => time.Theirs).Median(), times.Select(time => time.Ours).Median()];
    }

    private static float[] Folded(Matrix[] planes, int fold) =>
        [
            .. from plane in planes
            from corner in Enumerable.Range(0, fold * fold)
            from y in Enumerable.Range(0, Side / fold)
            from x in Enumerable.Range(0, Side / fold)
            select plane[fold * y + corner / fold, fold * x + corner % fold],
        ];
}
