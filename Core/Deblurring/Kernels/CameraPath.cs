using System.Numerics;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Kernels;

/// <summary>
/// A shake as the time that the camera spent in each pose: a shift, and a small roll about a centre (Gupta and others 2010).
/// The kernel at any place follows from it, so it varies smoothly, and is known even where the photo is plain.
/// </summary>
/// <param name="Centre">In the photo's pixels.</param>
/// <param name="Poses">Across and down in pixels, and the roll in radians.</param>
/// <param name="Times">The share of the exposure for each.</param>
/// <param name="Grain">The side of the pixels that it was found with, in the photo's.</param>
internal sealed record CameraPath(Vector2 Centre, Vector3[] Poses, float[] Times, float Grain)
{
    /// <summary>The standard deviation of the roll, in radians.</summary>
    public float Roll => MathF.Sqrt(Poses.Zip(Times, (pose, time) => time * pose.Z * pose.Z).Sum());

    public static Vector2 MiddleOf(Region region) => new(region.X + region.Width / 2f, region.Y + region.Height / 2f);

    /// <summary>A camera that did not roll.</summary>
    public static CameraPath Of(BlurKernel kernel, Vector2 centre)
    {
        float[] values = kernel.Values.ToArray();
        int[] lit = [.. Enumerable.Range(0, values.Length).Where(at => values[at] > 0)];
        Vector3 Pose(int at) => new(at % kernel.Width - kernel.Width / 2, at / kernel.Width - kernel.Height / 2, 0);
        return new CameraPath(centre, Array.ConvertAll(lit, Pose), Array.ConvertAll(lit, at => values[at]), Grain: 1);
    }

    /// <summary>The same shake with its mean pose at rest, so that undoing it neither moves nor turns the picture.</summary>
    public CameraPath Centred()
    {
        Vector3 mean = Poses.Zip(Times, (pose, time) => time * pose).Aggregate(Vector3.Add);
        return this with { Poses = Array.ConvertAll(Poses, pose => pose - mean) };
    }

    /// <summary>Where each pose moves the light of a place, in a picture shrunk by a scale.</summary>
    public Vector2[] Offsets(Region place, float scale)
    {
        Vector2 arm = MiddleOf(place) - Centre;
        return Array.ConvertAll(Poses, pose => scale * new Vector2(pose.X - pose.Z * arm.Y, pose.Y + pose.Z * arm.X));
    }

    /// <summary>The kernel in the middle of a region.</summary>
    public BlurKernel KernelAt(Region place, float scale = 1)
    {
        Vector2[] offsets = Offsets(place, scale);
        float radius = Math.Max(1, Grain * scale);
        int reach = Math.Min(Limits.KernelSide / 2, KernelShape.Reach(offsets) + (int)radius);
        var kernel = new Matrix(2 * reach + 1, 2 * reach + 1);
        for (int pose = 0; pose < offsets.Length; pose++)
            KernelShape.Splat(Times[pose], reach + offsets[pose].X, reach + offsets[pose].Y, kernel, radius);
        return KernelShape.AsKernel(kernel);
    }
}
