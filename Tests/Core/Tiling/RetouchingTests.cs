using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Solving;
using PatchRestore.Tiling;

namespace PatchRestore.Tests;

[TestClass]
public sealed class RetouchingTests
{
    private static readonly Raster Photo = DustyScans.Clean(500, 400).Noisy(30);
    private static readonly Region Frame = Region.Of(Photo);

    [TestMethod]
    [DataRow(1)]
    [DataRow(4)]
    public void UsingUpTheEarlierChangesGivesTheSamePictureAndKeepsNoneOfThem(int threads)
    {
        Retouching once = Blurred(new(Frame), usesUp: false, threads);
        Raster expected = Blurred(once, usesUp: false, threads).Over(Photo).Read(Frame);
        Expect.Changed(Photo, once.Over(Photo).Read(Frame));

        Expect.Same(expected, Blurred(once, usesUp: true, threads).Over(Photo).Read(Frame));
        Expect.Same(Photo, once.Over(Photo).Read(Frame));
    }

    private static Retouching Blurred(Retouching before, bool usesUp, int threads)
    {
        var job = new Job(threads);
        var plan = new FilterPlan(before.Over(Photo), Frame, new BoxBlur(), new DenoiseOptions(), job, longestCanvas: 100);
        return before.Then(plan, Photo, usesUp, job);
    }

    private sealed class BoxBlur : IFilter
    {
        public (int X, int Y) Margin => (9, 9);

        public (int X, int Y) Rim => (0, 0);

        public float Gain => 1;

        public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job) =>
            canvas.Colours.Map(channel => Resampling.BoxMean(channel, Margin.X));
    }
}
