using System.Text.RegularExpressions;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public partial class DeblurCommandTests : CommandTest
{
    [TestMethod]
    public void TheMeasuredSoftnessIsToldAndSavedAndCanBeTypedBack()
    {
        Save("in.png", Coffee(160, 120).Blurred(BlurKernel.Gaussian(1.6, 1.1, 30)).Noisy(1));
        string told = ToldKernel().Match(Succeeds("deblur ./in.png --kernel soft --save-kernel ./k.txt -o ./soft.png")).Value;
        Succeeds($"deblur ./in.png --kernel {told} -o ./typed.png");
        Expect.Changed(Load("in.png"), Load("soft.png"));
        Expect.Same(Load("soft.png"), Load("typed.png"));
        Assert.AreEqual(BlurKernel.FromDescription(told).ToText(), File.ReadAllText(At("k.txt")));
    }

    [TestMethod]
    public void ASharpPhotoKeepsItsBytesAndAutoPointsToSoft()
    {
        Save("in.png", Coffee(160, 120));
        Assert.Contains("No softness was found", Succeeds("deblur ./in.png --kernel soft -o ./out.png"));
        CollectionAssert.AreEqual(File.ReadAllBytes(At("in.png")), File.ReadAllBytes(At("out.png")));
        Assert.Contains("--kernel soft", Succeeds("deblur ./in.png --kernel auto -o ./auto.png"));
    }

    [GeneratedRegex(@"(gaussian|disc):[\d.,]+")]
    private static partial Regex ToldKernel();
}
