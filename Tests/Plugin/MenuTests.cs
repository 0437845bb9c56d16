using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

[TestClass]
public class MenuTests
{
    [TestMethod]
    public void ThePackageHoldsTheFourEffectsAndNothingOfTheHosts()
    {
        Assert.HasCount(4, PluginFolder.Packaged.Effects);
        Assert.AreEqual(
            "LICENSE.txt MathNet.Numerics.dll PatchRestore.Core.dll PatchRestore.deps.json PatchRestore.dll THIRD-PARTY-NOTICES.txt",
            string.Join(
                ' ',
                Directory
                    .GetFileSystemEntries(PluginFolder.Packaged.Location)
                    .Select(Path.GetFileName)
                    .Order(StringComparer.Ordinal)
            )
        );
        Assert.DoesNotContain(
            "PaintDotNet",
            File.ReadAllText(Path.Combine(PluginFolder.Packaged.Location, "PatchRestore.deps.json"))
        );
    }

    [TestMethod]
    [DataRow("Inpaint Selection", true)]
    [DataRow("Heal Selection", false)]
    [DataRow("Deblur", true)]
    [DataRow("Reduce Noise", true)]
    public void EachEntryIsComplete(string effect, bool hasDialog)
    {
        EffectSession session = Open(effect, Pebbles());
        Assert.AreEqual(
            ("Patch Restore", hasDialog, hasDialog),
            (session.Submenu, session.HasDialog, session.Dialog.Labels.Any())
        );
        Assert.Contains("Adapt to this image", session.Help);
        Assert.AreEqual("Patch Restore", session.SupportInfo.DisplayName);
        Assert.IsNotNull(session.SupportInfo.Author);
        Assert.IsNotNull(session.SupportInfo.Version);
        Assert.AreEqual(OperatingSystem.IsWindows(), session.Icon is not null);
        if (hasDialog)
            Assert.AreEqual(effect == "Inpaint Selection", session.Dialog["Adapt to this image"]);
    }

    [TestMethod]
    public void ControlsThatDoNotApplyAreGreyedOut()
    {
        Dialog dialog = Open("Deblur", Pebbles()).Dialog;
        string[][] enabled =
        [
            .. dialog.ChoicesOf("Kind").Select(kind => (dialog["Kind"] = kind) is null ? null : dialog.EnabledLabels.ToArray()),
        ];
        string[] always = [.. enabled[0].Intersect(enabled[1])];
        Assert.AreEqual(
            "Softness | Out-of-focus | Motion Motion | Box | Blur | Widest",
            string.Join(
                " | ",
                enabled.Select(labels => string.Join(' ', labels.Except(always).Select(label => label.Split(' ')[0])))
            )
        );

        Assert.ThrowsExactly<InvalidOperationException>(() => dialog["Noise level"] = 5.0);
        dialog["Measure it"] = false;
        dialog["Noise level"] = 5.0;
    }
}
