using PatchRestore.Cli;

namespace PatchRestore.Tests;

[TestClass]
public class SafeOutputTests : CommandTest
{
    private static readonly Raster Noisy = Pictures.Coffee().Noisy(15);

    [TestMethod]
    public void TheInputCanBeItsOwnOutput()
    {
        Save("photo.tif", Noisy);
        Succeeds("denoise ./photo.tif -o ./copy.tif");
        Succeeds("denoise ./photo.tif -o ./photo.tif");
        Expect.Same(Load("copy.tif"), Load("photo.tif"));
        Assert.HasCount(2, Files);
    }

    [TestMethod]
    public void AnInterruptionLeavesTheInputAlone()
    {
        Save("photo.png", Noisy);
        byte[] before = File.ReadAllBytes(At("photo.png"));
        Assert.AreEqual(Program.Interrupted, Run("denoise ./photo.png -o ./photo.png", interrupted: true).ExitCode);
        Assert.Throws<OperationCanceledException>(() =>
            new OutputFile(At("photo.png")).Write(file => file.WriteByte(1), new CancellationToken(true))
        );
        CollectionAssert.AreEqual(before, File.ReadAllBytes(At("photo.png")));
        Assert.HasCount(1, Files);
    }

    [TestMethod]
    [DataRow("photo.png")]
    [DataRow("photo.jpg")]
    [DataRow("photo.tif")]
    [DataRow("photo.webp")]
    [DataRow("photo.bmp")]
    public void AFullDiskIsNamedAndLeavesTheOldFile(string name)
    {
        File.WriteAllText(At(name), "old");
        Expect.Refusal("No space left", () =>
            new OutputFile(At(name)).Write(
                file => PhotoWriter.Write(Photo.From(Noisy, isDeep: false), PhotoFormat.OfName(name), null, new FullDisk()),
                CancellationToken.None
            )
        );
        Assert.AreEqual("old", File.ReadAllText(At(name)));
        Assert.HasCount(1, Files);
    }

    [TestMethod]
    public void AnUnwritablePathFailsBeforeTheWork()
    {
        Save("photo.png", Noisy);
        string messages = Run("denoise ./photo.png -o ./photo.png/out.png", onTerminal: true).Messages;
        Assert.StartsWith("error: Cannot write", messages);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void LinksAndPermissionsSurvive()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Save("photo.png", Noisy);
        File.SetUnixFileMode(At("photo.png"), Private);
        File.CreateSymbolicLink(At("link.png"), "photo.png");
        Succeeds("denoise ./link.png -o ./link.png");
        Assert.AreEqual("photo.png", new FileInfo(At("link.png")).LinkTarget);
        Assert.AreEqual(Private, File.GetUnixFileMode(At("photo.png")));
        Expect.AtLeast(10, Load("photo.png").LargestDifference(Noisy));
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) =>
            base.Write(buffer, offset, Position + count < 500 ? count : throw new IOException("No space left on device"));
    }
}
