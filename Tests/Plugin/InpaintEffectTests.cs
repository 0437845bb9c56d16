using System.Collections.Concurrent;
using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

[TestClass]
public class InpaintEffectTests
{
    [TestMethod]
    public void AntialiasedPiecesAtTheEdgeLeaveNoTrace()
    {
        static byte Coverage(int x, int y) =>
            (byte)Math.Clamp(80 * Math.Max(9 - double.Hypot(x, y - 50), 20 - double.Hypot(x - 100, y - 90)), 0, 255);
        Document stained = Paint(150, 100, (x, y) => Coverage(x, y) > 0 ? Magenta : Teal).Select(Coverage);
        Assert.IsTrue(Open("Inpaint Selection", stained).Render().SameAs(Flat()));
    }

    [TestMethod]
    public void ATopAndABottomStripAreASelection()
    {
        static bool InStrip(int x, int y) => y is < 3 or >= 97;
        Assert.IsTrue(
            Open("Heal Selection", Paint(150, 100, (x, y) => InStrip(x, y) ? Magenta : Teal).Select(InStrip))
                .Render()
                .SameAs(Flat())
        );
    }

    [TestMethod]
    public void AnErasedHoleIsFilledOpaqueAndNotFromTransparentPixels()
    {
        Document Layer(bool erased) => Paint(150, 100, (x, y) => x > 82 || (erased && InSpot(x, y)) ? HiddenMagenta : Teal);
        Assert.IsTrue(Open("Heal Selection", Layer(erased: true).Select(InSpot)).Render().SameAs(Layer(erased: false)));
    }

    [TestMethod]
    public void HealingIsInpaintingWithItsDefaultsAndTheButtonGivesAnotherFill()
    {
        Document photo = Pebbles().Select((x, y) => double.Hypot(x - 80, y - 60) < 22);
        EffectSession inpaint = Open("Inpaint Selection", photo);
        Document first = inpaint.Render();
        Assert.IsTrue(Open("Heal Selection", photo).Render().SameAs(first));
        inpaint.Dialog["Try another fill"] = 1;
        Assert.IsFalse(inpaint.Render().SameAs(first));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void GrowingTakesInAHaloOutsideTheSelection(bool onEmptyLayer)
    {
        Document stained = Paint(150, 100, (x, y) => double.Hypot(x - 70, y - 50) < 11 ? Magenta : Teal);
        EffectSession inpaint = Open("Inpaint Selection", (onEmptyLayer ? EmptyLayerOver(stained) : stained).Select(InSpot));
        (inpaint.Dialog["Sample all layers"], inpaint.TileSide) = (onEmptyLayer, 20); // Some tiles hold only halo.
        Assert.IsFalse(inpaint.Render().Flatten().SameAs(Flat()));
        inpaint.Dialog["Grow selection"] = 4;
        Assert.IsTrue(inpaint.Render().Flatten().SameAs(Flat()));

        inpaint.Dialog["Grow selection"] = 100;
        Assert.IsTrue(inpaint.Render().Flatten().SameAs(stained.Flatten()));
        Assert.Contains("lower Grow selection", inpaint.Told.Single());
    }

    [TestMethod]
    public void TheFillComesFromAroundThePoint() =>
        TakesFromTheTopRightCorner(PluginFolder.Packaged, dialog => dialog["Point"] = (1.0, -1.0));

    [TestMethod]
    [TestCategory("LackingHost")]
    public void WithoutTheThumbnailTwoSlidersSetThePoint() =>
        TakesFromTheTopRightCorner(
            LinkTests.HostWithout("thumbnail"),
            dialog => (dialog["Point (% from the left"], dialog["Point (% from the top"]) = (100, 0)
        );

    private static void TakesFromTheTopRightCorner(PluginFolder host, Action<Dialog> point)
    {
        static byte Shade(int x, int y) => (byte)(x >= 240 && y < 60 ? 90 + x / 2 % 2 * 80 : 130);
        Document photo = Paint(300, 200, (x, y) => [Shade(x, y), Shade(x, y), Shade(x, y), 255]);
        EffectSession inpaint = host.Open("Inpaint Selection", photo.Select((x, y) => double.Hypot(x - 60, y - 140) < 24));
        int Stripes()
        {
            Document filled = inpaint.Render();
            return Enumerable.Range(50, 20).Sum(x => Math.Abs(filled[x, 140][0] - filled[x + 2, 140][0])) / 20;
        }
        Assert.AreEqual(0, Stripes());
        Assert.ThrowsExactly<InvalidOperationException>(() => point(inpaint.Dialog));

        (inpaint.Dialog["Take from"], inpaint.Dialog["Follow the"], inpaint.Dialog["Distance"]) = ("Around a point", false, 50);
        point(inpaint.Dialog);
        Assert.IsGreaterThan(30, Stripes());
    }

    [TestMethod]
    public void MoreGrainMakesARougherFill()
    {
        var random = new Random(1);
        Document grainy = Paint(150, 100, (_, _) => [.. Enumerable.Repeat((byte)random.Next(110, 130), 3), 255]).Select(InSpot);
        int Roughness(int percent)
        {
            EffectSession inpaint = Open("Inpaint Selection", grainy);
            inpaint.Dialog["Grain"] = percent;
            Document filled = inpaint.Render();
            return Enumerable.Range(0, 100).Sum(at =>
                Math.Abs(filled[65 + at % 10, 45 + at / 10][0] - filled[66 + at % 10, 45 + at / 10][0])
            );
        }
        Assert.IsGreaterThan(1.3 * Roughness(0), Roughness(100));
        Assert.IsGreaterThan(1.3 * Roughness(100), Roughness(200));
    }

    [TestMethod]
    public void ABlemishCostsTheSameOnAnySizeOfPhoto()
    {
        long Cost(int side)
        {
            EffectSession heal = Open(
                "Heal Selection",
                Paint(side, side, (_, _) => Teal).Select((x, y) => double.Hypot(x - 100, y - 100) < 10)
            );
            heal.Render();
            return heal.PixelsReadToSolve;
        }
        Assert.AreEqual(Cost(200), Cost(1500));
    }

    [TestMethod]
    public void AHealStartsBeforeTheCanvasIsCopied()
    {
        EffectSession heal = Open(
            "Heal Selection",
            Paint(1000, 1000, (_, _) => Teal).Select((x, y) => double.Hypot(x - 900, y - 900) < 10)
        );
        ConcurrentQueue<long> readToSolve = [];
        heal.Threads = 1;
        heal.OnRead(() => readToSolve.Enqueue(heal.PixelsReadToSolve));
        heal.Render();
        Assert.IsGreaterThan(0, readToSolve.ElementAt(1));
    }

    [TestMethod]
    [DataRow("Inpaint Selection")]
    [DataRow("Heal Selection")]
    public void WithNothingSelectedTheUserIsToldOnce(string effect)
    {
        EffectSession session = Open(effect, Pebbles());
        Assert.IsTrue(session.Render().SameAs(Pebbles()) && session.Render().SameAs(Pebbles()));
        Assert.StartsWith("Select the part to fill", session.Told.Single());
    }

    [TestMethod]
    [DataRow("Inpaint Selection")]
    [DataRow("Deblur")]
    [DataRow("Remove Camera Noise")]
    public void OnAnEmptyLayerTheUserIsTold(string effect)
    {
        Document empty = Paint(150, 100, (_, _) => HiddenMagenta).Select((x, _) => x < 30);
        EffectSession session = Open(effect, empty);
        Assert.IsTrue(session.Render().SameAs(empty));
        Assert.Contains("transparent", session.Told.Single());
    }
}
