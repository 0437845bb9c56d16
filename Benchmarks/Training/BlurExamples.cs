using System.Globalization;
using System.Runtime.InteropServices;
using PatchRestore.Cli;
using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Finish;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Benchmarks;

/// <summary>
/// Deblurs the trainer's pictures as the product does. Training/blur_core.py asks, and says what each request means.
/// </summary>
internal static class BlurExamples
{
    private static readonly Job Job = new(1);

    public static void Serve(TextReader requests, TextWriter answers)
    {
        while (requests.ReadLine()?.Split('\t') is [string verb, string stem, .. string[] details])
        {
            Photo photo = PhotoReader.Read(stem + ".png");
            BlurSearch? Search() => BlurSearch.In(photo, Region.Of(photo), ToneCurve.Srgb, Job);
            answers.WriteLine(verb switch
            {
                "recover" => Recover(photo, stem, Enum.Parse<BlurredLight>(details[0]), details[1], details[2] == "adapted"),
                "search" when Search() is { } search => Find(search, stem),
                "weigh" when Search() is { } search =>
                    Weigh(photo, search, int.Parse(details[0], CultureInfo.InvariantCulture), stem),
                _ => "",
            });
            answers.Flush();
        }
    }

    private static string Find(BlurSearch search, string stem)
    {
        BlurCandidate blur = search.Run(BlurSearchOptions.LargestSize, Job);
        File.WriteAllText(stem + ".txt", blur.Kernel.ToText());
        return !blur.HasEvidence ? "" : blur.Origin.IsFreeForm ? "free" : "shape";
    }

    private static string Recover(Photo photo, string stem, BlurredLight light, string source, bool adapts)
    {
        using FileStream text = File.OpenRead(stem + ".txt");
        var givens = new Givens(light, ToneCurve.Srgb, Noise: null, PatchDictionary.Bundled);
        KernelOrigin? origin = source == "given" ? null : new(IsFreeForm: source == "free", LightLead: 0);
        Region frame = Region.Of(photo);
        var calibration = new Calibration(PhotoMeasurements.Of(photo, Job), givens, origin, Job);
        Deconvolution deconvolution = calibration.Run(photo, frame, BlurKernel.FromText(text)).Deconvolution;
        var finish = new LearnedFinish(deconvolution);

        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        Canvas canvas = deconvolution.CanvasAround(photo, frame, lease.Workspace);
        Planes recovery = deconvolution.Recover(canvas, givens.Dictionary, adapts, finish.SeesFullSize, Job);
        int[] channels = recovery.Length == 1 ? [0, 0, 0] : [0, 1, 2];
        Save(stem, new FinishInputs(canvas, recovery, finish, adapts, Job).Planes(channels, frame));
        return deconvolution.Capture.Gain.ToString(CultureInfo.InvariantCulture);
    }

    private static string Weigh(Photo photo, BlurSearch search, int mostSide, string stem)
    {
        BlurCandidate blur = search.Run(mostSide, Job);
        if (!blur.HasEvidence)
            return "";
        var gain = ExpectedGain.Of(blur, search, Job);
        Raster result = Restorer.UndoBlur(photo, new(blur), new() { Threads = 1 }).ToRaster();
        Matrix Plane(int channel) => Matrix.From(result.Plane(channel), result.Height, result.Width);
        Save(stem, [.. Enumerable.Range(0, result.Channels).Select(Plane)]);
        return string.Join(' ', gain.Measurements.Select(value => value.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>In half precision, each plane row by row.</summary>
    private static void Save(string stem, Matrix[] planes)
    {
        List<Half> values = [];
        foreach (Matrix plane in planes)
            for (int y = 0; y < plane.Rows; y++)
                foreach (float value in plane.Row(y))
                    values.Add((Half)value);
        File.WriteAllBytes(stem + ".planes", MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
    }
}
