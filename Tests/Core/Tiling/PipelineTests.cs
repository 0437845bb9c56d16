using PatchRestore.Camera;
using PatchRestore.Deblurring;
using PatchRestore.Execution;
using PatchRestore.Tiling;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class PipelineTests
{
    private static readonly BlurKernel Disc = BlurKernel.Disc(4);
    private static readonly Raster Truth = Coffee(600, 160).Grey(),
        Blurred = Truth.Blurred(Disc).Noisy(2);

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    public void TheNumberOfThreadsChangesNothing()
    {
        Raster photo = Coffee(72, 64);
        foreach ((Restoration one, Restoration many) in Restore.AllOf(photo, threads: 1).Zip(Restore.AllOf(photo, threads: 7)))
            Expect.Same(one.ToRaster(null, CancellationToken.None), many.ToRaster(null, CancellationToken.None));
    }

    [TestMethod]
    public void NeitherDoThreadsChangeTilesOrTexture()
    {
        Mask holes = Truth.Marks((x, y) => y == 20 || double.Hypot(x - 300, y - 90) < 30);
        Raster Filled(int threads) =>
            Restorer.Inpaint(Truth, holes, new() { Threads = threads }).ToRaster(null, CancellationToken.None);
        Expect.Same(Filled(1), Filled(5));
        Expect.Same(Blurred.Deblurred(Disc, new() { Threads = 1 }), Blurred.Deblurred(Disc, new() { Threads = 5 }));
    }

    [TestMethod]
    [DataRow(Adaptation.None)]
    [DataRow(Adaptation.SimilarPatches)]
    public void TilesAreAsGoodAsOneWholeSolve(Adaptation adaptation)
    {
        Raster Solved(int longestCanvas, out int tiles)
        {
            var options = new DeblurOptions { Adaptation = adaptation };
            var plan = new FilterPlan(
                Blurred,
                Region.Of(Blurred),
                new DeblurFilter(new(Disc, new(2 / 255f, BrightnessCurve.Flat))),
                options,
                new Job(2),
                longestCanvas
            );
            tiles = plan.Tiles.Count;
            return new Restoration(Blurred, 2, 0, _ => plan).ToRaster(null, CancellationToken.None);
        }
        Raster whole = Solved(1000, out int one),
            tiled = Solved(200, out int several);
        Assert.IsTrue(one == 1 && several >= 4);
        Expect.AtLeast(Blurred.Psnr(Truth) + 3, tiled.Psnr(Truth));
        Assert.AreEqual(whole.Psnr(Truth), tiled.Psnr(Truth), 0.05);
        Expect.AtMost(4, tiled.LargestDifference(whole));
    }

    [TestMethod]
    public void PartsReadInAnyOrderMakeTheSamePictureAndAreSolvedOnce()
    {
        var counted = new CountingPhoto(Blurred);
        Restoration restoration = Restorer.Deblur(counted, Disc);
        Region[] parts = Region.Of(Blurred).Split(7, 2);
        new Random(1).Shuffle(parts);
        var assembled = new Raster(600, 160, 1);
        Parallel.ForEach(parts, part =>
            assembled.Paste(Region.Of(assembled), restoration.Read(part, CancellationToken.None), part)
        );

        var inOneGo = new CountingPhoto(Blurred);
        Expect.Same(Restorer.Deblur(inOneGo, Disc).ToRaster(null, CancellationToken.None), assembled);
        Assert.AreEqual(inOneGo.Pixels, counted.Pixels);
    }

    [TestMethod]
    public void AnAreaChangesAloneAndCostsLittle()
    {
        // A megapixel is read for the noise, however large the photo.
        var (area, counted) = (new Region(300, 50, 40, 40), new CountingPhoto(null, 20_000, 20_000));
        Mask inside = Blurred.Marks((x, y) => !area.Intersect(new Region(x, y, 1, 1)).IsEmpty);
        Restorer.Deblur(counted, Disc, new() { Area = area, Noise = 2 }).Stream((_, _) => { }, null, CancellationToken.None);
        Expect.AtMost(1024 * 1024 + 3 * 200 * 200, counted.Pixels);
        Raster result = Blurred.Deblurred(Disc, new() { Area = area });
        Expect.Same(Blurred.Painted(inside, 0), result.Painted(inside, 0));
        Expect.AtLeast(Blurred.Psnr(Truth, inside) + 3, result.Psnr(Truth, inside));
    }

    [TestMethod]
    public void TwoSpecksInOppositeCornersCostTwoSpecks()
    {
        var (huge, specks) = (new CountingPhoto(null, 20_000, 20_000), new Mask(20_000, 20_000));
        specks[50, 50] = specks[19_900, 19_900] = true;
        int parts = 0;
        Restorer.Inpaint(huge, specks).Stream((_, _) => parts++, null, CancellationToken.None);
        Assert.AreEqual(2, parts);
        Expect.AtMost(2 * 100 * 100, huge.Pixels);
    }

    [TestMethod]
    public void ReadingOneHoleOfAThousandSolvesOne()
    {
        long Cost(int holes)
        {
            var huge = new CountingPhoto(null, 8000, 8000);
            Restorer.Inpaint(huge, Specks(holes)).Read(new Region(90, 90, 20, 20), CancellationToken.None);
            return huge.Pixels;
        }
        Assert.AreEqual(Cost(1), Cost(1000));
    }

    [TestMethod]
    public void HolesThatWereSolvedAreKeptAcrossACancellation()
    {
        var row = new Region(0, 100, 2000, 1);
        int Solves(CountingPhoto photo) => photo.Regions.Count(region => region.Height > 50);
        using var stop = new CancellationTokenSource();
        var counted = new CountingPhoto(null, 8000, 8000);
        counted.AfterRead = () =>
        {
            if (Solves(counted) == 7)
                stop.Cancel();
        };
        Restoration restoration = Restorer.Inpaint(counted, Specks(10), new() { Threads = 1 });
        Assert.Throws<OperationCanceledException>(() => restoration.Read(row, stop.Token));
        Assert.AreEqual(7, Solves(counted));
        restoration.Read(row, CancellationToken.None);
        Assert.AreEqual(11, Solves(counted), "Only the hole that was interrupted is solved twice.");
    }

    [TestMethod]
    public void SeparateHolesAreSolvedSideBySide()
    {
        // Each solve waits for the other to begin. The limit only keeps a failure from hanging.
        using var both = new Barrier(2);
        var counted = new CountingPhoto(null, 8000, 8000);
        Restoration restoration = Restorer.Inpaint(counted, Specks(2), new() { Threads = 2 });
        restoration.Assess(null, CancellationToken.None);
        counted.AfterRead = () => Assert.IsTrue(both.SignalAndWait(TimeSpan.FromMinutes(2), CancellationToken.None));
        restoration.Stream((_, _) => { }, null, CancellationToken.None);
        Expect.AtLeast(1, both.CurrentPhaseNumber);
    }

    [TestMethod]
    public void ProgressRisesInStepsToOne()
    {
        foreach (Restoration restoration in Restore.AllOf(Coffee(40, 40)).Append(Restorer.Deblur(Blurred, Disc)))
        {
            List<double> reports = [0];
            restoration.ToRaster(new Listener(reports.Add), CancellationToken.None);
            Assert.IsTrue(
                reports.Zip(reports.Skip(1)).All(pair => pair.Second - pair.First is >= 0 and < 0.5),
                string.Join(' ', reports)
            );
            Assert.AreEqual(1, reports[^1]);
        }
    }

    [TestMethod]
    public void ACancelledRunStopsAtOnceAndCanBeRepeated()
    {
        using var stop = new CancellationTokenSource();
        double reached = 0;
        Restoration restoration = Restorer.Deblur(Blurred, Disc);
        var listener = new Listener(share =>
        {
            if ((reached = share) > 0.2)
                stop.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() => restoration.ToRaster(listener, stop.Token));
        Expect.AtMost(0.35, reached);
        Expect.Same(Blurred.Deblurred(Disc), restoration.ToRaster(null, CancellationToken.None));
    }

    [TestMethod]
    public void AFaultInAnyStageReachesTheCaller()
    {
        Region[] tiles = new Region(0, 0, 100, 1).Split(100, 1);
        Assert.ThrowsExactly<IOException>(() =>
            TilePipeline.Run(tiles, (_, _) => throw new IOException(), (_, _) => { }, new Job(2))
        );
        Assert.ThrowsExactly<IOException>(() =>
            TilePipeline.Run(tiles, (_, _) => Truth, (_, _) => throw new IOException(), new Job(2))
        );
    }

    [TestMethod]
    public void AReceiverThatWaitsHoldsTheSolversBack()
    {
        // The first delivery waits until the solvers have filled both blocks. The limit only keeps a failure from hanging.
        const int Capacity = 6;
        using var full = new CountdownEvent(Capacity);
        var gate = new Lock();
        (int waiting, int most) = (0, 0);
        Raster Solve(Region tile, Job job)
        {
            lock (gate)
            {
                most = Math.Max(most, ++waiting);
                if (!full.IsSet)
                    full.Signal();
            }
            return Truth;
        }
        void Receive(Region tile, Raster pixels)
        {
            Assert.IsTrue(full.Wait(TimeSpan.FromMinutes(2), CancellationToken.None));
            lock (gate)
                waiting--;
        }
        TilePipeline.Run(new Region(0, 0, 100, 1).Split(100, 1), Solve, Receive, new Job(2));
        Assert.AreEqual((0, Capacity), (waiting, most));
    }

    /// <summary>Single pixels 200 px apart, 40 to a row, from (100, 100) on.</summary>
    private static Mask Specks(int count)
    {
        var specks = new Mask(8000, 8000);
        for (int index = 0; index < count; index++)
            specks[100 + index % 40 * 200, 100 + index / 40 * 200] = true;
        return specks;
    }

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
