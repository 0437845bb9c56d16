namespace PatchRestore.Tests;

[TestClass]
public class RestoreCommandTests : CommandTest
{
    private static readonly Raster Grainy = Pictures.Coffee(96, 64).Noisy(15);

    [TestInitialize]
    public void SaveInput() => Save("in.png", Grainy);

    private void Gives(PhotoOptions options, string flags)
    {
        PhotoRestoration expected = Restorer.RestorePhoto(Load("in.png"), options);
        Assert.Contains($"in.png: {expected.Report().Summary}", Succeeds($"restore {flags}./in.png -o ./out.png"));
        Expect.AtMost(0.501, Load("out.png").LargestDifference(expected.Restoration.ToRaster()));
    }

    [TestMethod]
    public void TheFlagsReachTheLibrary()
    {
        Gives(new(), "");
        Expect.AtLeast(10, Load("out.png").LargestDifference(Grainy));
        Gives(new() { Noise = new(true, 30), Colour = new(false, 0) }, "--noise-amount 30 --no-colour ");
        Gives(new() { Adaptation = Adaptation.SimilarPatches }, "--adapt-only patches ");
    }

    [TestMethod]
    public void WithEveryStageOffThePhotoKeepsItsBytes()
    {
        const string NoStage = "--no-jpeg --no-dust --no-noise --no-blur --no-colour";
        Assert.Contains("unchanged", Succeeds($"restore ./in.png {NoStage} -o ./out.png"));
        CollectionAssert.AreEqual(File.ReadAllBytes(At("in.png")), File.ReadAllBytes(At("out.png")));
    }

    [TestMethod]
    [DataRow("from 0 to 100", "--blur-amount 101")]
    [DataRow("only one of --no-dust and --dust-amount", "--no-dust --dust-amount 20")]
    public void WrongFlagsAreRefused(string cause, string flags) => IsRefused(cause, $"restore ./in.png {flags} -o ./out.png");

    [TestMethod]
    public void ALogOfABatchHasALineForEachPhoto()
    {
        File.WriteAllText(At("bad.png"), "not a picture");
        File.Copy(At("in.png"), At("last.png"));
        (int exitCode, string messages) = Run("restore ./in.png ./bad.png ./last.png --no-blur -o ./done");
        Assert.AreEqual(1, exitCode);
        Assert.MatchesRegex(@"1 of 3, about .* left: .*in.png: .*grain.*\nerror: .*bad.png.*\n3 of 3: .*last.png", messages);
    }
}
