using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class CommandTests : CommandTest
{
    private static readonly Raster Photo = Coffee(64, 48);
    private static readonly Mask Hole = Photo.Marks((x, y) => x is >= 16 and < 24 && y is >= 8 and < 32);

    [TestInitialize]
    public void SaveInputs()
    {
        Save("in.png", Photo);
        Save("mask.png", Hole);
    }

    private void Gives(Raster expected, string command)
    {
        Assert.DoesNotContain("warning", Succeeds(command + " -o ./out.png"));
        Expect.AtMost(0.501, Load("out.png").LargestDifference(expected));
    }

    [TestMethod]
    public void EveryFlagReachesTheLibrary()
    {
        Gives(Photo.Inpainted(Hole), "inpaint ./in.png --mask ./mask.png");
        Gives(Photo.Inpainted(Hole, Adaptation.None), "inpaint ./in.png --mask ./mask.png --no-adapt --threads 1");
        Gives(Photo.Inpainted(Hole.Grow(11), seed: 3), "inpaint ./in.png --mask ./mask.png --grow 11 --seed 3");
        Gives(Photo.Deblurred(BlurKernel.Motion(5, -20)), "deblur ./in.png --kernel motion:5,-20");
        Gives(
            Photo.Deblurred(BlurKernel.Box(3), new() { Light = BlurredLight.Stored }),
            "deblur ./in.png --kernel box:3 --no-linear"
        );
        Gives(Photo.Deblurred(BlurKernel.Box(3), new() { Finish = false }), "deblur ./in.png --kernel box:3 --no-finish");
        IsRefused("only one of", "deblur ./in.png --kernel box:3 --linear --no-linear -o ./both.png");
        Gives(
            Photo.Deblurred(
                BlurKernel.Disc(2),
                new()
                {
                    Noise = 4.5,
                    Strength = 60,
                    LinearLight = true,
                    Adaptation = Adaptation.Full,
                }
            ),
            "deblur ./in.png --kernel disc:2 --noise 4.5 --strength 60 --linear --adapt"
        );
        Gives(
            Photo.Denoised(
                new()
                {
                    Noise = 20,
                    Dictionary = PatchDictionary.Dct,
                    Adaptation = Adaptation.SimilarPatches,
                }
            ),
            "denoise ./in.png --noise 20 --dictionary dct --adapt-only patches"
        );
    }

    [TestMethod]
    [DataRow("no file named", "inpaint ./absent.png --mask ./mask.png -o ./out.png")]
    [DataRow("no file named", "inpaint ./in.png --mask ./absent.png -o ./out.png")]
    [DataRow("no transparent pixels", "inpaint ./in.png -o ./out.png")]
    [DataRow("needs --mask", "inpaint ./in.png --invert-mask -o ./out.png")]
    [DataRow("--kernel", "deblur ./in.png -o ./out.png")]
    [DataRow("neither a file nor", "deblur ./in.png --kernel blur:3 -o ./out.png")]
    [DataRow("decimal point", "deblur ./in.png --kernel box:3 --noise 2,5 -o ./out.png")]
    [DataRow("from 0 to 100", "denoise ./in.png --strength 101 -o ./out.png")]
    [DataRow("only one of", "denoise ./in.png --adapt --no-adapt -o ./out.png")]
    [DataRow("'--nosie'", "denoise ./in.png --nosie 3 -o ./out.png")]
    [DataRow("'sharpen'", "sharpen ./in.png")]
    [DataRow("not a Patch Restore dictionary", "denoise ./in.png --dictionary ./in.png -o ./out.png")]
    [DataRow("must end in", "denoise ./in.png -o ./out.xyz")]
    [DataRow("folder does not exist", "denoise ./in.png -o ./absent/out.png")]
    [DataRow("must name a folder", "denoise ./in.png ./mask.png -o ./out.png")]
    [DataRow("would overwrite", "deblur ./in.png --kernel box:3 --save-kernel ./in.png -o ./out.png")]
    [DataRow("no folder named", "learn ./absent -o ./out.prdict")]
    public void BadInputGetsOneLineAndNoFile(string cause, string command) => IsRefused(cause, command);

    [TestMethod]
    public void AMaskOfTheWrongSizeIsRefusedWithBothSizes()
    {
        Save("mask.png", new Mask(10, 20));
        IsRefused("The mask is 10x20, but the image is 64x48", "inpaint ./in.png --mask ./mask.png -o ./out.png");
    }

    [TestMethod]
    public void EveryKindOfMaskGivesTheSameResult()
    {
        Mask disc = Photo.Marks((x, y) => double.Hypot(x - 30, y - 21) < 7);
        Save("grey.png", disc);
        Save("red.bmp", Flat(64, 48, 0, 0, 0).Painted(disc, 1, 0, 0));
        Save("painted.png", Draw(64, 48, 3, (_, _, _) => 0, (x, y) => disc[x, y] ? 1 : 0));
        Save("inverse.png", disc.Invert());
        using (var grey = NetVips.Image.NewFromFile(At("grey.png")))
        {
            grey.Pngsave(At("one-bit.png"), bitdepth: 1);
            grey.Jpegsave(At("lossy.jpg"), q: 50);
        }
        foreach (
            string mask in new[] { "grey.png", "red.bmp", "painted.png", "one-bit.png", "lossy.jpg", "inverse.png --invert-mask" }
        )
            Gives(Photo.Inpainted(disc, Adaptation.None), $"inpaint ./in.png --no-adapt --mask ./{mask}");
        Assert.Contains("add --invert-mask", Succeeds("inpaint ./in.png --no-adapt --mask ./inverse.png -o ./out.png"));
    }

    [TestMethod]
    public void WithoutAMaskTheTransparentPixelsAreTheHole()
    {
        Save("erased.png", Draw(64, 48, 3, Photo.Painted(Hole, 1, 0, 1).At, (x, y) => Hole[x, y] ? 0 : 1));
        Gives(Draw(64, 48, 3, Photo.Inpainted(Hole).At, (_, _) => 1), "inpaint ./erased.png");
    }

    [TestMethod]
    [DataRow("kernel.txt")]
    [DataRow("kernel.png")]
    public void ASavedKernelCanBeUsedAgain(string name)
    {
        Succeeds($"deblur ./in.png --kernel motion:6,30 --save-kernel ./{name} -o ./first.png");
        Succeeds($"deblur ./in.png --kernel ./{name} -o ./second.png");
        Expect.AtMost(1.01, Load("second.png").LargestDifference(Load("first.png")));
    }

    [TestMethod]
    public void ASharpPhotoIsLeftAloneAndTheUserIsTold()
    {
        Save("sharp.png", Coffee(200, 200));
        Assert.Contains("no shake found", Succeeds("deblur ./sharp.png --kernel auto -o ./out.png"));
        Expect.Same(Load("sharp.png"), Load("out.png"));
    }

    [TestMethod]
    public void ALearnedDictionaryCanBeUsed()
    {
        Save("photos/a.jpg", Coffee(200, 200));
        Succeeds("learn ./photos -o ./own.prdict --atoms 24 --patches 500 --iterations 20 --picture ./atoms.png");
        using FileStream file = File.OpenRead(At("own.prdict"));
        var learned = PatchDictionary.Load(file);
        Assert.AreEqual(25, learned.AtomCount);
        Expect.AtMost(0.501, Load("atoms.png").LargestDifference(learned.ToPicture()));
        Gives(Photo.Denoised(new() { Noise = 9, Dictionary = learned }), "denoise ./in.png --noise 9 --dictionary ./own.prdict");
    }

    [TestMethod]
    public void ABatchGoesOnAfterABadFileAndTakesMasksByName()
    {
        Mask other = Photo.Marks((x, _) => x == 40);
        Array.ForEach(["a.png", "c.tif", "d.png"], name => Save("photos/" + name, Photo));
        File.WriteAllText(At("photos/b.png"), "not a picture");
        Save("masks/a.png", Hole);
        Save("masks/c_mask.png", other);

        (int exitCode, string messages) = Run("inpaint ./photos --mask ./masks -o ./done");

        Assert.AreEqual(1, exitCode);
        Array.ForEach(["b.png: The file is not", "none named d", "2 of 4"], words => Assert.Contains(words, messages));
        Assert.AreEqual(
            "done/a.png done/c.tif",
            string.Join(' ', Files.Where(file => file.StartsWith("done", StringComparison.Ordinal)))
        );
        Expect.AtMost(0.501, Load("done/c.tif").LargestDifference(Photo.Inpainted(other)));
    }

    [TestMethod]
    public void PhotosOfTheSameNameDoNotOverwriteEachOther()
    {
        Save("more/in.png", Flat(64, 48, 0, 0, 0));
        Assert.Contains("same name", Run("inpaint ./in.png ./more/in.png --mask ./mask.png -o ./done").Messages);
        Expect.AtMost(0.501, Load("done/in.png").LargestDifference(Photo.Inpainted(Hole)));
    }

    [TestMethod]
    public void ATerminalGetsAProgressBar() =>
        Assert.Contains("#] 100%", Run("denoise ./in.png -o ./out.png", onTerminal: true).Messages);
}
