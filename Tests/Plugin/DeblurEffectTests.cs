using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

[TestClass]
public class DeblurEffectTests
{
    /// <summary>Deblur would find nothing to do in sharp pebbles, so it is given its blur.</summary>
    internal static EffectSession OpenWithBlur(string effect, Document photo, PluginFolder host = null)
    {
        EffectSession session = (host ?? PluginFolder.Packaged).Open(effect, photo);
        if (effect == "Deblur")
            session.Dialog["Kind"] = "Soft (Gaussian)";
        return session;
    }

    internal static EffectSession FromFile(string path)
    {
        EffectSession deblur = Open("Deblur", Pebbles(smear: 3));
        (deblur.Dialog["Kind"], deblur.Dialog["Blur file"]) = ("From a file", path);
        return deblur;
    }

    internal static Document WithMotion()
    {
        EffectSession deblur = Open("Deblur", Pebbles(smear: 3));
        (deblur.Dialog["Kind"], deblur.Dialog["Motion length"]) = ("Motion", 3.0);
        return deblur.Render();
    }

    internal static Document InLight(PluginFolder host, string light, byte[] profile)
    {
        Document photo = Pebbles(48, 32, smear: 3);
        photo.Profile = profile;
        EffectSession deblur = OpenWithBlur("Deblur", photo, host);
        (deblur.Dialog["Blurred by"], deblur.Dialog["Measure it"]) = (light, false);
        return deblur.Render();
    }

    [TestMethod]
    public void LinearLightFollowsTheDocumentsProfile()
    {
        Document Camera(byte[] profile) => InLight(PluginFolder.Packaged, "The camera (linear light)", profile);
        Document Program(byte[] profile) => InLight(PluginFolder.Packaged, "A program (stored values)", profile);
        Document inSrgb = Camera(null);
        Assert.IsFalse(Camera(StraightProfile).SameAs(inSrgb));
        Assert.IsTrue(Camera([1, 2, 3]).SameAs(inSrgb));
        Assert.IsTrue(Program(StraightProfile).SameAs(Program(null)));
    }

    [TestMethod]
    public void TilingAndOrderChangeNeitherThePixelsNorTheWork()
    {
        EffectSession whole = OpenWithBlur("Deblur", Pebbles(700, 90)),
            tiled = OpenWithBlur("Deblur", Pebbles(700, 90));
        (whole.TileSide, tiled.TileSide, tiled.Threads, tiled.Seed) = (1000, 37, 8, 5);
        Assert.IsTrue(tiled.Render().SameAs(whole.Render()));
        Assert.IsGreaterThan(700 * 90, whole.PixelsReadToSolve);
        Assert.AreEqual(whole.PixelsReadToSolve, tiled.PixelsReadToSolve);
    }

    [TestMethod]
    [DataRow("Deblur")]
    [DataRow("Remove Camera Noise")]
    [DataRow("Inpaint Selection")]
    public void OkDoesNotSolveAgainButAChangeDoes(string effect)
    {
        EffectSession session = OpenWithBlur(effect, Pebbles(smear: 4).Select((x, _) => x is > 50 and < 58));
        if (effect == "Deblur")
            (session.Dialog["Kind"], session.Dialog["Motion length"]) = ("Motion", 4.0);
        Document preview = session.Render();
        long work = session.PixelsReadToSolve;
        session.SetToken(new CancellationToken(true));
        Assert.IsTrue(session.Render().SameAs(preview));
        Assert.AreEqual(work, session.PixelsReadToSolve);

        session.Dialog["Adapt"] = !(bool)session.Dialog["Adapt"];
        Assert.IsFalse(session.Render().SameAs(preview));
    }

    [TestMethod]
    [DataRow("Deblur", 3)]
    [DataRow("Deblur", 22)]
    [DataRow("Inpaint Selection", 2)]
    public void ACancelledRenderIsNeverReused(string effect, int readsBeforeCancelling)
    {
        Document photo = Pebbles(700, 128, smear: 4, smearDown: 4).Select((_, y) => effect == "Deblur" || y == 40);
        EffectSession session = OpenWithBlur(effect, photo),
            undisturbed = OpenWithBlur(effect, photo);
        using var slider = new CancellationTokenSource();
        session.OnRead(() =>
        {
            if (Interlocked.Decrement(ref readsBeforeCancelling) == 0)
                slider.Cancel();
        });
        Document abandoned = photo.Clone(),
            expected = undisturbed.Render();
        session.RenderInto(abandoned, slider.Token);
        Assert.IsFalse(abandoned.SameAs(expected));
        Assert.IsTrue(session.Render().SameAs(expected));
        Assert.IsEmpty(session.Told);
    }

    [TestMethod]
    public void ASelectionIsWorkedOnAloneAndBlendedByCoverage()
    {
        Document photo = Pebbles(900, 600);
        EffectSession Session(byte coverage)
        {
            Document part = photo.Clone().Select((x, y) => x is >= 400 and < 440 && y is >= 300 and < 340 ? coverage : (byte)0);
            EffectSession session = OpenWithBlur("Deblur", part);
            session.Dialog["Finish"] = false; // It would leave these sharp pebbles alone.
            return session;
        }
        EffectSession full = Session(255);
        Document sharp = full.Render(),
            half = Session(128).Render();

        // The noise is measured all over a photo of this size, in one read. The rest is small windows to calibrate on,
        // and the solving.
        Assert.IsLessThan(900 * 600 / 5, full.PixelsReadToSolve - 900 * 600);
        Assert.IsFalse(sharp.SameAs(photo));
        Assert.IsTrue(
            half.Pixels.Select((value, at) => Math.Abs(2 * value - sharp.Pixels[at] - photo.Pixels[at])).All(error => error <= 2)
        );
    }

    [TestMethod]
    public void AKernelFileIsUsedOrRefusedInWords()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, "1;1;1\r\n");
        Assert.IsTrue(FromFile(path).Render().SameAs(WithMotion()));

        File.WriteAllText(path, "1 2\n3");
        foreach (
            (string name, string cause) in new[]
            {
                (path, "ragged"),
                (path + ".absent", "cannot be used"),
                ("", "Choose a blur file"),
            }
        )
        {
            EffectSession refused = FromFile(name);
            Assert.IsTrue(refused.Render().SameAs(Pebbles(smear: 3)));
            Assert.Contains(cause, refused.Told.Single());
        }
        File.Delete(path);
    }

    [TestMethod]
    public void TheBlurCanBeShownWithoutSolvingAgain()
    {
        EffectSession deblur = Open("Deblur", Pebbles());
        (deblur.Dialog["Kind"], deblur.Dialog["Motion direction"]) = ("Motion", 90.0);
        Document plain = deblur.Render();
        long work = deblur.PixelsReadToSolve;
        deblur.Dialog["Show the blur"] = true;
        Document shown = deblur.Render();
        Assert.AreEqual((255, 0, plain[5, 5][0]), (shown[80, 52][0], shown[72, 60][0], shown[5, 5][0]));
        Assert.AreEqual(work, deblur.PixelsReadToSolve);
    }

    [TestMethod]
    public void TheBlurIsEstimatedOnceWhateverTheStrengthAndNoise()
    {
        Document photo = Pebbles(200, 200, smear: 9);
        EffectSession deblur = Open("Deblur", photo);
        deblur.Dialog["Kind"] = "Estimate from the image";
        Assert.IsFalse(deblur.Render().SameAs(photo));
        long first = deblur.PixelsReadToSolve;
        deblur.Dialog["Strength"] = 50;
        deblur.Render();
        long second = deblur.PixelsReadToSolve - first;
        (deblur.Dialog["Measure it"], deblur.Dialog["Strength"]) = (false, 60);
        deblur.Render();
        long third = deblur.PixelsReadToSolve - first - second;

        // The search reads the whole photo at least once.
        Assert.IsLessThanOrEqualTo(first - 200 * 200, Math.Max(second, third));
        Assert.IsEmpty(deblur.Told);
    }

    [TestMethod]
    public void ByDefaultTheSoftnessIsMeasuredAndOnlyOnce()
    {
        Document photo = Pebbles(200, 200, smear: 4, smearDown: 4);
        EffectSession measured = Open("Deblur", photo),
            given = OpenWithBlur("Deblur", photo);
        long ReadsAt(EffectSession session, int strength)
        {
            long before = session.PixelsReadToSolve;
            session.Dialog["Strength"] = strength;
            Assert.IsFalse(session.Render().SameAs(photo));
            return session.PixelsReadToSolve - before;
        }
        Assert.IsGreaterThan(ReadsAt(given, 100), ReadsAt(measured, 100));
        Assert.AreEqual(ReadsAt(given, 50), ReadsAt(measured, 50));
        Assert.IsEmpty(measured.Told);
    }

    [TestMethod]
    public void ByDefaultASharpPhotoIsLeftAloneAndTheUserIsTold()
    {
        EffectSession deblur = Open("Deblur", Pebbles());
        Assert.IsTrue(deblur.Render().SameAs(Pebbles()));
        Assert.Contains("No softness was found", deblur.Told.Single());
    }

    [TestMethod]
    public void RemoveShakeIsDeblurWithAnEstimate()
    {
        Document photo = Pebbles(200, 200, smear: 9);
        EffectSession shake = Open("Remove Shake", photo),
            deblur = Open("Deblur", photo);
        (shake.Dialog["Strength"], deblur.Dialog["Strength"], deblur.Dialog["Kind"]) = (70, 70, "Estimate from the image");
        Assert.IsFalse(shake.Render().SameAs(photo));
        Assert.IsTrue(shake.Render().SameAs(deblur.Render()));
    }

    [TestMethod]
    [DataRow(false, "Soft, measured")]
    [DataRow(true, "too little detail")]
    public void WithoutABlurThePhotoIsLeftAloneAndTheUserIsToldWhy(bool isPlain, string reason)
    {
        Document photo = isPlain ? Flat() : Pebbles();
        EffectSession shake = Open("Remove Shake", photo);
        Assert.IsTrue(shake.Render().SameAs(photo));
        Assert.Contains(reason, shake.Told.Single());
    }
}
