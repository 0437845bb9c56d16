using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Only a photo may be replaced, and only by its own result.</summary>
[TestClass]
public class OverwriteTests : CommandTest
{
    private const OperatingSystems Unix = OperatingSystems.Linux | OperatingSystems.OSX;

    private static readonly Raster Photo = Coffee(32, 24);

    [TestInitialize]
    public void SaveInputs()
    {
        Array.ForEach(["a.png", "a.jpg", "d1/x.png", "d2/x.png"], name => Save(name, Photo));
        Save("masks/x.png", Photo.Marks((x, y) => x == 9 && y == 9));
        Save("empty.png", new Mask(32, 24));
        Save("k.png", Flat(3, 3, 1));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Released", "dictionary-format-1.prdict"), At("atoms.png"));
    }

    [TestMethod]
    [DataRow("the photo", "denoise ./d1 ./d2 -o ./d2")]
    [DataRow("the photo", "denoise ./a.png ./d1 ./d2 -o ./d1/../d2")]
    [DataRow("the mask", "inpaint ./d1 --mask ./masks -o ./masks")]
    [DataRow("the mask", "inpaint ./a.png --mask ./masks/x.png -o ./masks/x.png")]
    [DataRow("the mask", "inpaint ./a.png --mask ./a.png -o ./a.png")]
    [DataRow("the kernel", "deblur ./a.png --kernel ./k.png -o ./k.png")]
    [DataRow("the kernel", "deblur ./a.png --kernel ./k.png --save-kernel ./k.png -o ./out.png")]
    [DataRow("the result", "deblur ./a.png --kernel box:3 --save-kernel ./out.png -o ./d1/../out.png")]
    [DataRow("the dictionary", "denoise ./a.png --dictionary ./atoms.png -o ./atoms.png")]
    [DataRow("the photo", "learn ./d1 -o ./own.prdict --picture ./d1/x.png")]
    [DataRow("the photo", "learn ./d1 -o ./d1/x.png")]
    [DataRow("the dictionary", "learn ./d1 -o ./out.png --picture ./out.png")]
    public void AClashIsRefusedBeforeAnyWork(string victim, string command) => IsRefused($"would overwrite {victim}", command);

    [TestMethod]
    [OSCondition(Unix)]
    public void AFileIsKnownUnderAnyName()
    {
        Tool.Shell(At(""), "ln -s d2 alias && ln k.png hard.png && ln -s ../k.png d2/soft.png && ln -s new.png dangling.png");
        IsRefused("overwrite the photo", "denoise ./d1/x.png ./d2/x.png -o ./alias");
        IsRefused("overwrite the kernel", "deblur ./a.png --kernel ./k.png -o ./hard.png");
        IsRefused("overwrite the kernel", "deblur ./a.png --kernel ./k.png -o ./alias/soft.png");
        IsRefused("overwrite the result", "deblur ./a.png --kernel box:3 --save-kernel ./dangling.png -o ./new.png");
    }

    [TestMethod]
    public void APhotoMayShareItsFolderWithItsMask()
    {
        File.Copy(At("masks/x.png"), At("d1/x_mask.png"));
        Assert.AreEqual("", Succeeds("inpaint ./d1/x.png --no-adapt --mask ./d1 -o ./d1"));
    }

    [TestMethod]
    public void UnchangedMeansTheSameBytes()
    {
        byte[] before = [.. File.ReadAllBytes(At("a.jpg")), .. "not carried if it were encoded again"u8];
        File.WriteAllBytes(At("b.jpg"), before);
        Assert.Contains("unchanged", Succeeds("inpaint ./b.jpg --mask ./empty.png -o ./out.jpg"));
        CollectionAssert.AreEqual(before, File.ReadAllBytes(At("out.jpg")));

        Save("sharp.jpg", Coffee(200, 200));
        File.SetLastWriteTimeUtc(At("sharp.jpg"), DateTime.UnixEpoch);
        Assert.Contains("unchanged", Succeeds("deblur ./sharp.jpg --kernel auto -o ./sharp.jpg"));
        Assert.AreEqual(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(At("sharp.jpg")));
    }

    [TestMethod]
    public void AFailedPhotoLeavesNoSideFile()
    {
        Save("clear.png", Draw(32, 24, 3, Photo.At, (_, _) => 0));
        IsRefused("transparent", "deblur ./clear.png --kernel box:3 --save-kernel ./k.txt -o ./out.png");
    }

    [TestMethod]
    public void APatternThatMatchesOneFileIsStillABatch()
    {
        Succeeds("denoise ./d1/*.png --strength 0 -o ./out");
        Succeeds("denoise ./d1/*.png --strength 0 -o ./one.png");
        Expect.Same(Load("one.png"), Load("out/x.png"));
    }

    [TestMethod]
    [OSCondition(Unix)]
    [Timeout(60_000)]
    public void APipeIsWrittenIntoAndStaysAPipe()
    {
        Tool.Shell(At(""), "mkfifo pipe.tif");
        Task<string> reader = Task.Factory.StartNew(
            () => Tool.Shell(At(""), "cat pipe.tif > read.tif && test -p pipe.tif"),
            TaskCreationOptions.LongRunning
        );
        Succeeds("denoise ./a.png --strength 0 -o ./pipe.tif");
        reader.Wait();
        Expect.Same(Load("a.png"), Load("read.tif"));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void AReplacedPhotoKeepsItsOwner()
    {
        if (!Environment.IsPrivilegedProcess)
            Assert.Inconclusive("Only root can give a file to another owner.");
        Tool.Shell(At(""), "chown 1234:5678 a.png && chmod 640 a.png");
        Succeeds("denoise ./a.png --strength 0 -o ./a.png");
        Assert.AreEqual("1234:5678 640", Tool.Shell(At(""), "stat -c '%u:%g %a' a.png"));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ALimitOnFileSizesGivesOneLineAndLeavesNothing()
    {
        string[] names = ["big/a.bmp", "big/a.jpg", "big/a.png", "big/a.tif", "big/a.webp"];
        Array.ForEach(names, name => Save(name, Coffee(128, 128).Noisy(30)));
        string[] before = Files;

        string program = Path.Combine(AppContext.BaseDirectory, "patchrestore.dll"),
            script = $"ulimit -f 8; dotnet '{program}' denoise big --strength 0 --noise 30 -o out";
        (int exitCode, _, string errors) = Tool.Run("sh", At(""), "-c", script);

        Assert.AreEqual(1, exitCode, errors);
        string[] lines = errors.TrimEnd().Split('\n');
        Assert.HasCount(names.Length + 1, lines, errors);
        Assert.IsTrue(lines[..^1].All(line => line.EndsWith("larger than the system allows.", StringComparison.Ordinal)), errors);
        CollectionAssert.AreEqual(before, Files);

        File.WriteAllBytes(At("full.log"), new byte[10_000]);
        Assert.AreEqual(1, Tool.Run("sh", At(""), "-c", $"{script} 2>> full.log").ExitCode);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [Timeout(120_000)]
    public void AHangUpEndsAsControlCDoes()
    {
        // The pipe has no reader, so the temporary file stays until the signal comes. The tests may be run under nohup.
        string program = Path.Combine(AppContext.BaseDirectory, "patchrestore.dll");
        string script = $"""
            mkdir drafts && mkfifo pipe.png
            TMPDIR=drafts env --default-signal=HUP dotnet '{program}' denoise a.png --strength 0 -o pipe.png &
            until [ -n "$(find drafts -name '.patchrestore-*' -size +0)" ] || ! kill -0 $!; do sleep 0.1; done
            kill -HUP $!; wait $!; echo $?; find drafts -name '.patchrestore-*'
            """;
        Assert.AreEqual($"{Cli.Program.Interrupted}", Tool.Shell(At(""), script));
    }
}
