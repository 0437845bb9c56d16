using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class DenoiseCommandTests : CommandTest
{
    [TestMethod]
    public void TheMeasuredNoiseCanBePrinted()
    {
        Save("in.png", Flat(128, 128, 0.5f, 0.5f, 0.5f).Noisy(6.5));
        Assert.MatchesRegex(
            @"in\.png: shadows 6\.\d, midtones 6\.\d, highlights 6\.\d, colour 6\.\d\r?\n",
            Succeeds("denoise ./in.png --print-noise -o ./out.png")
        );
        Assert.MatchesRegex(@"The noise is about 6\.\d grey levels", Succeeds("denoise ./in.png -o ./out.png"));
    }

    [TestMethod]
    public void TheAmountsReachTheLibrary()
    {
        Save("in.png", Coffee(64, 64).Noisy(8), isDeep: true);
        Succeeds("denoise ./in.png --brightness-amount 30 --colour-amount 150 -o ./out.png");
        Expect.AtMost(
            0.01,
            Load("out.png").LargestDifference(Load("in.png").Denoised(new() { BrightnessAmount = 30, ColourAmount = 150 }))
        );
        IsRefused("--colour-amount", "denoise ./in.png --colour-amount 201 -o ./other.png");
    }
}
