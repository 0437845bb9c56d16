using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

[TestClass]
public class NoticeTests
{
    [TestMethod]
    public void NothingIsSaidAfterCancelAndNothingIsSaidTwice()
    {
        EffectSession session = DeblurEffectTests.FromFile("absent.txt");
        using var cancel = new CancellationTokenSource();

        // The profile is read just before the blur file, so the refusal finds the render cancelled. It is kept for the next.
        session.OnReadProfile(cancel.Cancel);
        session.RenderInto(Pebbles(), cancel.Token);
        Assert.IsTrue(cancel.IsCancellationRequested);
        Assert.IsEmpty(session.Told);
        bool startsAgain = false;
        session.OnReadProfile(() => startsAgain = true);
        session.Render();
        Assert.IsFalse(startsAgain);

        session.Dialog["Strength"] = 50;
        session.Render();
        Assert.Contains("absent.txt", session.Told.Single());
        Assert.IsEmpty(session.ToldPlainly);

        session.Dialog["Explain"] = 1;
        session.Render();
        Assert.HasCount(2, session.Told);
    }

    [TestMethod]
    [TestCategory("LackingHost")]
    public void AFindingWaitsForTheButton()
    {
        EffectSession session = LinkTests.HostWithout("profile").Open("Deblur", Pebbles());
        session.Dialog["Kind"] = "Soft (Gaussian)";
        session.Dialog["Explain"] = 7; // As remembered from an earlier use.
        session.Render();
        session.Dialog["Strength"] = 50;
        Document result = session.Render();
        Assert.IsEmpty(session.ToldPlainly);

        long read = session.PixelsReadToSolve;
        session.Dialog["Explain"] = 8;
        Assert.IsTrue(session.Render().SameAs(result));
        Assert.IsLessThanOrEqualTo(read, session.PixelsReadToSolve);
        session.Render();
        Assert.Contains("taken to be sRGB", session.ToldPlainly.Single());
        Assert.IsEmpty(session.Told);
    }

    [TestMethod]
    [TestCategory("LackingHost")]
    public void LayersThatWereAskedForAndCannotBeSampledAreMentionedOnce()
    {
        Document stained = Paint(150, 100, (x, y) => InSpot(x, y) ? Magenta : Teal).Select(InSpot);
        EffectSession session = LinkTests.HostWithout("layers").Open("Inpaint Selection", stained);
        session.Render();
        Assert.IsEmpty(session.ToldPlainly);

        session.Dialog["Sample all layers"] = true;
        Assert.IsTrue(session.Render().SameAs(Flat()));
        session.Dialog["Grain"] = 50;
        session.Render();
        Assert.StartsWith("Sample all layers is not available", session.ToldPlainly.Single());
    }

    [TestMethod]
    public void EachHelpEndsWithTheVersionsAndWhatBound()
    {
        foreach (string name in PluginFolder.Packaged.Names)
        {
            EffectSession session = Open(name, Flat());
            string[] lines = session.Help.Split('\n');
            Assert.StartsWith($"Patch Restore {session.SupportInfo.Version.ToString(3)}, Paint.NET 5.100.0.0, .NET", lines[^2]);
            Assert.AreEqual("Host features: layers yes, profile yes, tabs yes, thumbnail yes, error box yes.", lines[^1]);
        }
    }
}
