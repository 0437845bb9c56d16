using PatchRestore.Cli;

namespace PatchRestore.Tests;

[TestClass]
public class BatchTests : CommandTest
{
    private const string Copying = "denoise --noise 1 --strength 0";
    private static readonly Raster Photo = Pictures.Coffee(32, 24);

    [TestInitialize]
    public void SaveInputs() => Array.ForEach(["a.png", "1970/a.png", "1970/May/b.png"], name => Save($"box/{name}", Photo));

    private string Under(string folder) =>
        string.Join(
            ' ',
            Files
                .Where(file => file.StartsWith($"{folder}/", StringComparison.Ordinal))
                .Select(file => file[(folder.Length + 1)..])
                .Order(StringComparer.Ordinal)
        );

    [TestMethod]
    public void TheTreeOfFoldersIsKept()
    {
        Save("box/.thumbnails/a.png", Photo);
        Save("tin/a.png", Photo);
        Succeeds($"{Copying} ./box -o ./flat");
        Succeeds($"{Copying} --recursive ./box -o ./tree");
        Succeeds($"{Copying} --recursive ./box/b*.png -o ./matched");
        Succeeds($"{Copying} --recursive ./box/1970/ ./tin -o ./both");
        Assert.AreEqual("a.png", Under("flat"));
        Assert.AreEqual("1970/May/b.png 1970/a.png a.png", Under("tree"));
        Assert.AreEqual("1970/May/b.png", Under("matched"));
        Assert.AreEqual("1970/May/b.png 1970/a.png tin/a.png", Under("both"));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
    public void ALinkToAFolderIsNotEntered()
    {
        Directory.CreateSymbolicLink(At("box/1970/again"), "..");
        Assert.Contains("again is a link", Run($"{Copying} --recursive ./box -o ./tree").Messages);
        Directory.Delete(At("box/1970/again"));
        Assert.AreEqual("1970/May/b.png 1970/a.png a.png", Under("tree"));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ANameInAnotherEncodingIsReportedAndTheRestGoOn()
    {
        Tool.Shell(At("box"), @"e=$(printf '\351'); cp -r 1970 ""old$e""; cp a.png ""old$e.png""");
        (int exitCode, string messages) = Run($"{Copying} --recursive ./box -o ./tree");
        Tool.Shell(At("box"), "rm -r old*");
        Assert.AreEqual((1, 2), (exitCode, messages.Split('\n').Count(line => line.Contains("UTF-8", StringComparison.Ordinal))));
        Assert.AreEqual("1970/May/b.png 1970/a.png a.png", Under("tree"));
    }

    [TestMethod]
    public void ResultsInsideTheTreeAreNeitherRestoredAgainNorOverwritten()
    {
        Succeeds($"{Copying} --recursive ./box -o ./box/done");
        File.Delete(At("box/done/a.png"));
        Succeeds($"{Copying} --recursive --skip-existing ./box -o ./box/done");
        Assert.AreEqual("1970/May/b.png 1970/a.png a.png", Under("box/done"));
        IsRefused("would overwrite a picture inside", $"{Copying} --recursive ./box -o ./box/1970");
    }

    [TestMethod]
    public void MasksLieInTheSameTree()
    {
        Mask left = Photo.Marks((x, _) => x == 5),
            right = Photo.Marks((x, _) => x == 25);
        Save("box/masks/a.png", left);
        Save("box/masks/1970/a_mask.png", right);
        Assert.Contains("1 of 3 photos", Run("inpaint ./box --recursive --no-adapt --mask ./box/masks -o ./done").Messages);
        Expect.AtMost(0.501, Load("done/a.png").LargestDifference(Photo.Inpainted(left, Adaptation.None)));
        Expect.AtMost(0.501, Load("done/1970/a.png").LargestDifference(Photo.Inpainted(right, Adaptation.None)));

        Succeeds("dust ./box/1970 --recursive --save-mask ./found -o ./clean");
        Assert.AreEqual("May/b_mask.png a_mask.png", Under("found"));
    }

    [TestMethod]
    public void ARunResumesWhereItStopped()
    {
        Directory.CreateDirectory(At("done/1970"));
        File.WriteAllText(At("done/1970/a.png"), "earlier");
        Assert.Contains("Skipped 1 of 3", Succeeds($"{Copying} ./box --recursive --skip-existing -o ./done"));
        Assert.AreEqual("earlier", File.ReadAllText(At("done/1970/a.png")));
        Assert.AreEqual("1970/May/b.png 1970/a.png a.png", Under("done"));
        IsRefused("its own output", $"{Copying} ./box --skip-existing -o ./box");
    }

    [TestMethod]
    public void TheBarOfABatchCountsThePhotos()
    {
        string shown = Run($"{Copying} ./box --recursive -o ./done", onTerminal: true).Messages;
        Assert.Contains("\r1 of 3: a.png [", shown);
        Assert.Contains("\r2 of 3, about ", shown);
    }

    [TestMethod]
    public void TheTimeLeftFollowsThePaceOfRestoredPhotos()
    {
        var clock = new HandClock();
        var progress = new BatchProgress(total: 200, passed: 9, clock);
        Assert.AreEqual("10 of 200", After(1, isRestored: false));
        Assert.AreEqual("11 of 200, about 3 h 9 min left", After(60, isRestored: true));
        Assert.AreEqual("12 of 200, about 1 h 37 min left", After(2, isRestored: true));
        for (int photo = 13; photo < 197; photo++)
            After(31, isRestored: true);
        Assert.AreEqual("197 of 200, about 2 min left", After(31, isRestored: true));
        Assert.AreEqual("198 of 200, about 62 s left", After(0, isRestored: false));
        progress.StartPhoto();
        clock.Seconds += 10;
        Assert.AreEqual("199 of 200, about 52 s left", progress.ToString());

        string After(int seconds, bool isRestored)
        {
            progress.StartPhoto();
            clock.Seconds += seconds;
            progress.EndPhoto(isRestored);
            return progress.ToString();
        }
    }

    private sealed class HandClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
