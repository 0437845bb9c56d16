using System.Numerics;
using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Kernels;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class RollTests
{
    /// <summary>A bent shake of about 12 pixels, during which the camera rolls steadily.</summary>
    private static Vector3[] Poses(float degrees) =>
        [
            .. Enumerable
                .Range(-12, 25)
                .Select(step => step / 12f)
                .Select(t => new Vector3(6 * t, 5 * (t * t - 0.36f), t * float.DegreesToRadians(degrees) / 2)),
        ];

    /// <summary>The mean of warped copies.</summary>
    private static Raster Turned(Raster scene, Vector3[] poses) =>
        Draw(scene.Width, scene.Height, 1, (x, y, _) => poses.Average(pose =>
        {
            float column = Math.Clamp(x - pose.X + pose.Z * (y - scene.Height / 2f), 0, scene.Width - 1.01f),
                row = Math.Clamp(y - pose.Y - pose.Z * (x - scene.Width / 2f), 0, scene.Height - 1.01f);
            float Along(int at) => float.Lerp(scene.At((int)column, at), scene.At((int)column + 1, at), column % 1);
            return float.Lerp(Along((int)row), Along((int)row + 1), row % 1);
        })).Noisy(1);

    [TestMethod]
    public void ARollIsFoundAndUndoneBetterThanByOneKernel()
    {
        Raster truth = FallenLeaves.Draw(540, 400, radius: 18),
            blurred = Turned(truth, Poses(degrees: 1.5f));
        BlurFinding finding = Restorer.FindBlur(blurred);
        Assert.IsTrue(finding.Varies);
        var oneKernel = new BlurFinding(finding.Blur with { Path = null });
        double single = Restorer.UndoBlur(blurred, oneKernel).ToRaster().Psnr(truth);
        Expect.AtLeast(single + 1, Restorer.UndoBlur(blurred, finding).ToRaster().Psnr(truth));
    }

    [TestMethod]
    public void PiecesJoinWithoutSeamsInAnyOrderAndKeepToTheArea()
    {
        Raster truth = Coffee(230, 130).Grey();
        Vector3[] poses = Poses(degrees: 3);
        var path = new CameraPath(new(115, 65), poses, Array.ConvertAll(poses, _ => 1f / poses.Length), Grain: 1);
        Raster blurred = Turned(truth, poses);
        BlurCandidate searched = BlurSearch.In(blurred, Region.Of(blurred), ToneCurve.Srgb, new(1)).Run(mostSide: 9, new(1));
        var origin = new KernelOrigin(IsFreeForm: true, LightLead: 0);
        var finding = new BlurFinding(searched with { Kernel = path.KernelAt(Region.Of(truth)), Path = path, Origin = origin });
        Restoration Undo(int threads) =>
            Restorer.UndoBlur(blurred, finding, new() { Area = new(0, 0, 220, 130), Threads = threads });

        Raster restored = Undo(threads: 3).ToRaster();
        Restoration backwards = Undo(threads: 1);
        backwards.Read(new Region(200, 100, 20, 20));
        Expect.Same(restored, backwards.Read(Region.Of(truth)));
        Expect.Same(blurred.Read(new(220, 0, 10, 130)), restored.Read(new(220, 0, 10, 130)));

        // The cells meet at columns 73 and 146, and at row 65.
        Mask seams = truth.Marks((x, y) => x < 220 && (Math.Abs(x % 73 - 36) > 32 && x > 9 || Math.Abs(y - 65) < 4));
        Expect.AtLeast(blurred.Psnr(truth, seams) + 5, restored.Psnr(truth, seams));
    }
}
