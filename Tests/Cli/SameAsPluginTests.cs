using System.Buffers.Binary;
using PatchRestore.Cli;
using PatchRestore.TestHost;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>On real photos, each effect gives exactly the pixels of its command.</summary>
[TestClass]
public class SameAsPluginTests : CommandTest
{
    private static Document ToDocument(Raster photo)
    {
        var document = new Document(photo.Width, photo.Height);
        for (int at = 0; at < document.Pixels.Length; at++)
            document.Pixels[at] = at % 4 == 3 ? byte.MaxValue : (byte)Math.Round(255 * photo.Plane(2 - at % 4)[at / 4]);
        return document;
    }

    private Document Sample(string name)
    {
        File.Copy(SamplePath(name), At("in.png"));
        return ToDocument(Load("in.png"));
    }

    private EffectSession FillingADisc(Raster photo, int radius)
    {
        Save("in.png", photo);
        Mask hole = photo.Disc(radius);
        Save("mask.png", hole);
        return PluginFolder.Packaged.Open("Inpaint Selection", ToDocument(Load("in.png")).Select((x, y) => hole[x, y]));
    }

    private void AreSame(string command, EffectSession session)
    {
        Succeeds(command + " -o ./out.png");
        Assert.IsFalse(Load("in.png").Values().SequenceEqual(Load("out.png").Values()));
        Assert.IsTrue(ToDocument(Load("out.png")).Pixels.SequenceEqual(session.Render().Pixels));
    }

    [TestMethod]
    [DataRow("Inpaint Selection", "coffee-scratches.png")]
    [DataRow("Heal Selection", "coffee-holes.png")]
    public void Inpainting(string effect, string maskName)
    {
        File.Copy(SamplePath(maskName), At("mask.png"));
        var mask = Mask.FromPicture(Open("mask.png"));
        AreSame(
            "inpaint ./in.png --mask ./mask.png",
            PluginFolder.Packaged.Open(effect, Sample("coffee-scratched.png").Select((x, y) => mask[x, y]))
        );
    }

    [TestMethod]
    public void DeblurringOnSeveralTiles()
    {
        EffectSession deblur = PluginFolder.Packaged.Open("Deblur", Sample("coffee.png"));
        (deblur.Dialog["Kind"], deblur.Dialog["Motion length"], deblur.Dialog["Motion direction"]) = ("Motion", 5.0, 30.0);
        (deblur.Dialog["Strength"], deblur.Dialog["Blurred by"]) = (80, "The camera (linear light)");
        AreSame("deblur ./in.png --kernel motion:5,30 --strength 80 --linear", deblur);
    }

    [TestMethod]
    public void DeblurringThroughTheProfilesCurve()
    {
        // libvips keeps only a whole profile, so this is its own P3, with the power of the curve raised to 3.5.
        using NetVips.Image p3 = NetVips.Image.Black(1, 1, bands: 3).IccTransform("p3", inputProfile: "srgb");
        byte[] profile = (byte[])p3.Get(PhotoMetadata.Profile);
        BinaryPrimitives.WriteInt32BigEndian(profile.AsSpan(profile.AsSpan().IndexOf("para"u8) + 12), 7 << 15);
        Save("in.tif", DustyScans.Clean(), describe: metadata => metadata.IccProfile = profile);
        CollectionAssert.AreEqual(profile, Open("in.tif").Metadata.IccProfile);
        Document photo = ToDocument(Load("in.tif"));
        photo.Profile = profile;
        EffectSession deblur = PluginFolder.Packaged.Open("Deblur", photo);
        (deblur.Dialog["Kind"], deblur.Dialog["Blurred by"]) = ("Soft (Gaussian)", "The camera (linear light)");
        Succeeds("deblur ./in.tif --kernel gaussian:1 --linear -o ./out.tif");
        Assert.IsTrue(ToDocument(Load("out.tif")).Pixels.SequenceEqual(deblur.Render().Pixels));
    }

    [TestMethod]
    public void DeblurringWithAnEstimateAndAdaptation()
    {
        EffectSession shake = PluginFolder.Packaged.Open("Remove Shake", Sample("chelsea-shaken.png"));
        shake.Dialog["Adapt"] = true;
        AreSame("deblur ./in.png --kernel auto --adapt", shake);
    }

    [TestMethod]
    public void RemovingDust()
    {
        Raster clean = DustyScans.Clean();
        Save("in.png", clean.Marked(clean.Dust(), 0.95f));
        EffectSession dust = PluginFolder.Packaged.Open("Remove Dust and Scratches", ToDocument(Load("in.png")));
        (dust.Dialog["Sensitivity"], dust.Dialog["Follow the size"], dust.Dialog["Widest mark"]) = (70, false, 9);
        AreSame("dust ./in.png --sensitivity 70 --max-size 9", dust);
    }

    [TestMethod]
    public void InpaintingFromOneSide()
    {
        EffectSession fill = FillingADisc(Coffee(140, 120), radius: 20);
        (fill.Dialog["Take from"], fill.Dialog["Follow the selection"], fill.Dialog["Distance"]) = ("The left", false, 30);
        AreSame("inpaint ./in.png --mask ./mask.png --take-from left --distance 30", fill);
    }

    [TestMethod]
    public void InpaintingAGrownSelectionFromAPoint()
    {
        EffectSession fill = FillingADisc(Coffee(200, 120), radius: 16);
        (fill.Dialog["Grow"], fill.Dialog["Take from"], fill.Dialog["Point"]) = (4, "Around a point", (-0.75, 0.5));
        AreSame("inpaint ./in.png --mask ./mask.png --grow 4 --take-from 25,90", fill);
    }

    [TestMethod]
    public void RestoringAPhoto()
    {
        Save("in.png", Coffee(200, 160).Compressed(25));
        EffectSession restore = PluginFolder.Packaged.Open("Restore Photo", ToDocument(Load("in.png")));
        (restore.Dialog["How much of the blocks"], restore.Dialog["Sharpen"]) = (80, false);
        AreSame("restore ./in.png --jpeg-amount 80 --no-blur", restore);
    }

    [TestMethod]
    public void RepairingAJpeg()
    {
        Save("in.png", Coffee(200, 160).Compressed(25).Cropped(3, 2));
        EffectSession repair = PluginFolder.Packaged.Open("Repair JPEG", ToDocument(Load("in.png")));
        repair.Dialog["Strength"] = 80;
        AreSame("dejpeg ./in.png --strength 80", repair);
    }

    [TestMethod]
    public void Denoising()
    {
        EffectSession denoise = PluginFolder.Packaged.Open("Remove Camera Noise", Sample("chelsea.png"));
        (denoise.Dialog["Measure it"], denoise.Dialog["Noise level"]) = (false, 8.0);
        (denoise.Dialog["Brightness noise"], denoise.Dialog["Colour noise"]) = (60, 150);
        AreSame("denoise ./in.png --noise 8 --brightness-amount 60 --colour-amount 150", denoise);
    }
}
