using System.Runtime.InteropServices;
using PatchRestore.Execution;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

/// <summary>Training/specimen.py writes the networks and PyTorch's outputs.</summary>
[TestClass]
[TestCategory("Numeric")]
public class NetworkTests
{
    private static readonly Network Specimen = Load("unet");

    [TestMethod]
    [DataRow("unet", 1e-4)]
    [DataRow("detector", 2e-3)] // Its weights are rounded after the normalisation is folded in.
    public void TheOutputIsPyTorchs(string name, double tolerance)
    {
        var frame = new Region(0, 0, 40, 24);
        float[] expected = Floats(name + ".bin"),
            input = Floats("input.bin");
        Matrix[] planes = [.. input.Chunk(40 * 24).Select(plane => Matrix.From(plane, 24, 40))];
        float[] actual = Values(Load(name).Run(planes, frame, frame, new Job(1)));
        Assert.HasCount(expected.Length, actual);
        Assert.IsGreaterThan(0.5, expected.Max() - expected.Min());
        Assert.IsLessThan(tolerance, expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max());
    }

    [TestMethod]
    [DataRow(0, 0, 251, 203, 64, 1)]
    [DataRow(-5, -3, 230, 190, 77, 3)]
    [DataRow(3, 9, 7, 5, 1, 2)]
    public void AnyTilingAndThreadCountGiveTheSameBits(int left, int top, int width, int height, int side, int threads)
    {
        var frame = new Region(left, top, width, height);
        Matrix[] planes = Random(frame, null),
            whole = Specimen.Run(planes, frame, frame, new Job(1));
        foreach (Region tile in frame.Split(side))
        {
            Region window = tile.Grow(Specimen.Reach).Intersect(frame);
            Matrix[] part = Specimen.Run(Cut(planes, window.Within(frame)), window, tile, new Job(threads));
            CollectionAssert.AreEqual(Values(Cut(whole, tile.Within(frame))), Values(part));
        }
    }

    [TestMethod]
    [DoNotParallelize] // A collection that another test starts can inflate this thread's count.
    public void ATileInAUsedWorkspaceAllocatesNoPixels()
    {
        var frame = new Region(0, 0, 200, 200);
        var workspace = new Workspace();
        long Allocated()
        {
            workspace.Reset();
            Matrix[] planes = Random(frame, workspace);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Specimen.Run(planes, frame, frame, new Job(1));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Allocated();
        Assert.IsLessThan(8000, Allocated());
    }

    [TestMethod]
    public void ACancelledRunStops()
    {
        var frame = new Region(0, 0, 16, 16);
        var job = new Job(1, null, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => Specimen.Run(Random(frame, null), frame, frame, job));
    }

    [TestMethod]
    [DataRow(0, "header")]
    [DataRow(12, "no known kind")]
    [DataRow(17, "does not fit")]
    public void ASpoiltFileIsRefused(int offset, string cause)
    {
        byte[] file = Stored("unet.prnet");
        file[offset] = 9;
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => WeightsFile.Read(new MemoryStream(file))).Message);
    }

    [TestMethod]
    public void TheBundledWeightsStayUnderSixMegabytes()
    {
        var core = typeof(Network).Assembly;
        string[] names = [.. core.GetManifestResourceNames().Where(name => name.EndsWith(".prnet", StringComparison.Ordinal))];
        Assert.HasCount(5, names);
        Assert.IsLessThan(6_000_000, names.Sum(name => core.GetManifestResourceStream(name).Length));
    }

    private static Network Load(string name) => new(WeightsFile.Read(new MemoryStream(Stored(name + ".prnet"))));

    private static byte[] Stored(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Specimen", name));

    internal static float[] Floats(string name) => [.. MemoryMarshal.Cast<byte, float>(Stored(name))];

    private static Matrix[] Random(Region frame, Workspace workspace)
    {
        var random = new Random(1);
        Matrix Plane() => new Matrix(frame.Height, frame.Width, workspace).Map(_ => random.NextSingle());
        return [Plane(), Plane(), Plane()];
    }

    private static Matrix[] Cut(Matrix[] planes, Region part) =>
        Array.ConvertAll(planes, plane => plane.Crop(part.Y, part.X, part.Height, part.Width));

    private static float[] Values(Matrix[] planes) =>
        [.. planes.SelectMany(plane => Enumerable.Range(0, plane.Rows).SelectMany(y => plane.Row(y).ToArray()))];
}
