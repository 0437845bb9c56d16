using System.Net;
using System.Text.RegularExpressions;
using PatchRestore.Cli;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class ReportTests : CommandTest
{
    private const string Denoising = "denoise ./box --noise 20 -o ./done --report ./done/index.html";
    private static readonly Raster Grey = Flat(48, 32, 0.5f, 0.5f, 0.5f);

    private string Page => File.ReadAllText(At("done/index.html"));

    private string[] Headings => [.. All("<h2><bdi>(.*?)</bdi>").Select(Path.GetFileName)];

    [TestInitialize]
    public void SaveInputs()
    {
        Save("box/a.png", Grey.Noisy(5));
        Save("box/b.tif", Grey.Noisy(20), isDeep: true);
        Save("box/c.png", Grey.Noisy(10).Grey());
    }

    private string[] All(string pattern) =>
        [.. Regex.Matches(Page, pattern).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];

    private string[] Linked(string attribute) =>
        [.. All($"{attribute}=\"(.*?)\"").Select(address => $"done/{Uri.UnescapeDataString(address)}")];

    [TestMethod]
    public void TheMostChangedComeFirstAndRefusedFilesHaveTheirReason()
    {
        File.WriteAllText(At("box/bad.jpg"), "not a picture");
        File.WriteAllText(At("box/camera.cr2"), "");
        Assert.AreEqual(1, Run(Denoising).ExitCode);
        Assert.AreEqual("b.tif c.png a.png", string.Join(' ', Headings));
        Assert.Contains("bad.jpg</bdi></dt><dd>The file is not a", Page);
        Assert.Contains("Camera RAW", Page);

        string[] previews = Linked("src");
        Assert.HasCount(6, previews);
        Expect.AtLeast(35, Load(previews[0]).Psnr(Load("done/b.tif")));
        Expect.AtMost(28, Load(previews[1]).Psnr(Grey));
        Assert.IsTrue(Linked("href").Concat(previews).All(file => File.Exists(At(file))));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
    public void FileNamesStayText()
    {
        const string Name = "\"><img src=x> & 'a' #1 100%?.png";
        File.Move(At("box/a.png"), At($"box/{Name}"));
        File.WriteAllText(At("box/<img src=y>.png"), "");
        Run(Denoising);
        Assert.DoesNotContain("<img src=", Page);
        Assert.Contains(Name, Headings);
        Assert.Contains($"done/{Name}", Linked("href"));
    }

    [TestMethod]
    public void AnInterruptedRunGetsItsPageAndAResumedOneCompletesIt()
    {
        using var stop = new CancellationTokenSource();
        using var messages = new StoppingWriter(stop);
        string[] command = ["restore", At("box"), "--no-blur", "-o", At("done"), "--report", At("done/index.html")];
        Assert.AreEqual(Program.Interrupted, Program.Run(command, new Terminal(messages, messages, false), stop.Token));
        Assert.Contains("interrupted, with 2 to go", Page);
        string first = All("(?s)(<article>.*?</article>)").Single();

        Succeeds("restore ./box --no-blur -o ./done --report ./done/index.html --skip-existing");
        Assert.HasCount(3, Headings);
        Assert.Contains(first, WebUtility.HtmlDecode(Page));
        Assert.DoesNotContain("interrupted", Page);
    }

    [TestMethod]
    public void ASkippedPhotoIsShownAsItsFilesAreNow()
    {
        Succeeds(Denoising);
        Save("done/a.png", Flat(48, 32, 0, 0, 0));
        File.Delete(At("box/c.png"));
        File.WriteAllText(At("done/index_files/mine.txt"), "");
        Succeeds($"{Denoising} --skip-existing");
        Assert.AreEqual("a.png b.tif", string.Join(' ', Headings));
        Assert.HasCount(2 * 3 + 1, Directory.GetFiles(At("done/index_files")));
    }

    [TestMethod]
    public void TheReportOverwritesNothingThatTheRunReads()
    {
        File.Copy(At("box/a.png"), At("photo.html"));
        IsRefused("must end in .html", "denoise ./box -o ./done --report ./box/a.png");
        IsRefused("would overwrite the photo", "denoise ./photo.html -o ./out.png --report ./photo.html");
        IsRefused("folder does not exist", "denoise ./box -o ./done --report ./absent/index.html");
    }

    /// <summary>Presses Ctrl+C as soon as the first photo is reported.</summary>
    private sealed class StoppingWriter(CancellationTokenSource stop) : StringWriter
    {
        public override void WriteLine(string value) => stop.Cancel();
    }
}
