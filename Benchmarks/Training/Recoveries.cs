using System.Runtime.InteropServices;
using PatchRestore.Cli;
using PatchRestore.Deblurring;
using PatchRestore.Deblurring.Finishing;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Benchmarks;

/// <summary>Deblurs the pictures of Training/blur_pairs.py as the product does, and writes what the finish would see.</summary>
internal static class Recoveries
{
    /// <summary>
    /// Each line is a path without its extension, the light, "given", "shape" or "free", and "plain" or "refined".
    /// </summary>
    public static void Write(TextReader orders)
    {
        var job = new Job(1);
        while (orders.ReadLine()?.Split('\t') is [string name, string light, string origin, string effort])
        {
            Photo photo = PhotoReader.Read(name + ".png");
            using FileStream text = File.OpenRead(name + ".txt");
            var options = new DeblurOptions { Light = Enum.Parse<BlurredLight>(light) };
            Estimation? estimation = origin == "given" ? null : new(IsFreeForm: origin == "free", LightLead: 0);
            Region frame = Region.Of(photo);
            var calibration =
                new Calibration(PhotoMeasurements.Of(photo, frame, job), options with { Finish = false }, estimation, job);
            DeblurFilter filter = calibration.Run(photo, frame, BlurKernel.FromText(text)).Filter with { Finishes = true };

            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            Canvas canvas = filter.CanvasAround(photo, frame, lease.Workspace);
            bool refine = effort == "refined";
            Planes recovery = filter.Recover(canvas, options.Dictionary, refine, job);
            int[] channels = recovery.Length == 1 ? [0, 0, 0] : [0, 1, 2];
            Save(name, filter.Gain, new FinishInputs(canvas, recovery, filter, refine, job).Planes(channels, frame));
        }
    }

    /// <summary>In half precision: the gain, and then each plane row by row.</summary>
    private static void Save(string name, float gain, Matrix[] planes)
    {
        List<Half> values = [(Half)gain];
        foreach (Matrix plane in planes)
            for (int y = 0; y < plane.Rows; y++)
                foreach (float value in plane.Row(y))
                    values.Add((Half)value);
        File.WriteAllBytes(name + ".planes", MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
    }
}
