using System.Drawing;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

/// <summary>The parts of the plugin that need Windows, or Wine.</summary>
[TestClass]
[OSCondition(OperatingSystems.Windows)]
[SupportedOSPlatform("windows6.1")]
[DoNotParallelize]
public class WindowsTests
{
    [TestMethod]
    public void IconsAreDecoded() => Assert.AreEqual(new Size(64, 64), ((Image)Open("Deblur", Pebbles()).Icon).Size);

    [TestMethod]
    public void ThePointIsDraggedOverThePictureAsItIsSeen()
    {
        Document photo = Paint(600, 300, (x, y) => x >= 450 && y < 150 ? Magenta : Teal);
        var thumbnail = (Bitmap)Open("Inpaint Selection", EmptyLayerOver(photo)).Dialog.ThumbnailOf("Point");
        Assert.AreEqual(new Size(256, 128), thumbnail.Size);
        Assert.AreEqual(Color.FromArgb(255, 0, 255), thumbnail.GetPixel(192, 63));
        Assert.AreEqual(Color.FromArgb(30, 150, 180), thumbnail.GetPixel(191, 63));
        Assert.AreEqual(Color.FromArgb(30, 150, 180), thumbnail.GetPixel(192, 64));
    }

    [TestMethod]
    public void APictureIsAKernelOrRefusedInWords()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.png");
        using (var streak = new Bitmap(3, 1))
        {
            for (int x = 0; x < 3; x++)
                streak.SetPixel(x, 0, Color.White);
            streak.Save(path);
        }
        Assert.IsTrue(DeblurEffectTests.FromFile(path).Render().SameAs(DeblurEffectTests.WithMotion()));

        File.WriteAllText(path, "not a picture");
        EffectSession refused = DeblurEffectTests.FromFile(path);
        refused.Render();
        Assert.Contains("not a picture that Windows can read", refused.Told.Single());
        File.Delete(path);
    }

    [TestMethod]
    public void WithoutTheHostsErrorBoxANoticeAppearsInAPlainOne()
    {
        const int MessageText = 0xFFFF,
            Close = 0x10;
        EffectSession deblur = DeblurEffectTests.FromFile("only-in-this-test.txt");
        deblur.WithdrawServices();
        deblur.Render();

        char[] text = new char[500];
        Assert.IsTrue(
            SpinWait.SpinUntil(
                () =>
                {
                    nint box = FindWindowW("#32770", "Patch Restore");
                    int length = box == 0 ? 0 : GetDlgItemTextW(box, MessageText, text, text.Length);
                    return length > 0
                        && PostMessageW(box, Close, 0, 0)
                        && new string(text, 0, length).Contains("only-in-this-test.txt");
                },
                TimeSpan.FromMinutes(1)
            )
        );
    }

    [DllImport("user32", CharSet = CharSet.Unicode)]
    private static extern nint FindWindowW(string className, string title);

    [DllImport("user32", CharSet = CharSet.Unicode)]
    private static extern int GetDlgItemTextW(nint dialog, int item, [Out] char[] text, int room);

    [DllImport("user32")]
    private static extern bool PostMessageW(nint window, int message, nint first, nint second);
}
