using System.Buffers.Binary;
using System.Reflection;
using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

[TestClass]
public class MenuTests
{
    [TestMethod]
    public void ThePackageHoldsTheEffectsAndNothingOfTheHosts()
    {
        Assert.HasCount(8, PluginFolder.Packaged.Effects);
        Assert.AreEqual(
            "LICENSE.txt MathNet.Numerics.dll PatchRestore.Core.dll PatchRestore.deps.json PatchRestore.dll "
                + "System.Threading.Tasks.Dataflow.dll THIRD-PARTY-NOTICES.txt",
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
    [DataRow("Restore Photo", true)]
    [DataRow("Inpaint Selection", true)]
    [DataRow("Heal Selection", false)]
    [DataRow("Remove Shake", true)]
    [DataRow("Deblur", true)]
    [DataRow("Remove Camera Noise", true)]
    [DataRow("Remove Dust and Scratches", true)]
    [DataRow("Repair JPEG", true)]
    public void EachEntryIsComplete(string effect, bool hasDialog)
    {
        EffectSession session = Open(effect, Pebbles());
        Assert.AreEqual(
            ("Patch Restore", hasDialog, hasDialog),
            (session.Submenu, session.HasDialog, session.Dialog.Labels.Any())
        );
        foreach (string label in session.Dialog.Labels)
            Assert.Contains(label.Split(" (")[0].Split(':')[0], session.Help);

        // The host's message box does not scroll, and wraps at about 80 columns.
        Assert.IsLessThanOrEqualTo(22, session.Help.Split('\n').Sum(line => Math.Max(1, (line.Length + 79) / 80)));
        Assert.AreEqual("Patch Restore", session.SupportInfo.DisplayName);
        Assert.IsNotNull(session.SupportInfo.Author);
        Assert.IsNotNull(session.SupportInfo.Version);
        Assert.AreEqual(OperatingSystem.IsWindows(), session.Icon is not null);
        if (session.Dialog.Labels.Contains("Adapt to this image"))
            Assert.AreEqual(effect == "Inpaint Selection", session.Dialog["Adapt to this image"]);
    }

    [TestMethod]
    public void EachIconHasPixelsToSpareAt200Percent()
    {
        const int WidthInPng = 16,
            MenuSide = 16;
        Assembly plugin = PluginFolder.Packaged.Effects[0].Assembly;
        Assert.HasCount(PluginFolder.Packaged.Effects.Count, plugin.GetManifestResourceNames());
        foreach (string icon in plugin.GetManifestResourceNames())
        {
            using var png = new BinaryReader(plugin.GetManifestResourceStream(icon));
            Assert.AreEqual(4 * MenuSide, BinaryPrimitives.ReadInt32BigEndian(png.ReadBytes(24).AsSpan(WidthInPng)), icon);
        }
    }

    [TestMethod]
    public void DataflowComesFromThePluginsOwnFolder()
    {
        EffectSession deblur = Open("Deblur", Pebbles(1100, 32));
        (deblur.Dialog["Kind"], deblur.TileSide) = ("Soft (Gaussian)", 1100);
        deblur.Render();
        Assert.AreEqual(
            Path.GetFullPath(Path.Combine(PluginFolder.Packaged.Location, "System.Threading.Tasks.Dataflow.dll")),
            PluginFolder.Packaged.Assemblies.Single(loaded => loaded.GetName().Name == "System.Threading.Tasks.Dataflow").Location
        );
    }

    [TestMethod]
    public void DeblurOpensOnTheChoiceOfBlurAndNoTabIsLong()
    {
        IReadOnlyList<(string Title, string[] Labels)> tabs = Open("Deblur", Flat()).Dialog.Tabs;
        Assert.AreEqual(("Blur", "Kind of blur"), (tabs[0].Title, tabs[0].Labels[0]));

        // At about 55 px for a row, and 150 px for the title, the tabs and the buttons, that fits a screen of 768 px.
        Assert.IsLessThanOrEqualTo(10, tabs.Max(tab => tab.Labels.Length));
    }

    /// <summary>Captions may be reworded. These may not, or remembered settings would be lost.</summary>
    [TestMethod]
    [DataRow("Restore Photo", "jpeg jpegAmount dust dustAmount noise noiseAmount blur blurAmount colour colourAmount Adapt")]
    [DataRow(
        "Inpaint Selection",
        "Grow AllLayers Adapt Grain Seed "
            + "TakeFrom(AllAround Sides AboveAndBelow Left Right Above Below AroundPoint) Point AutomaticDistance Distance"
    )]
    [DataRow("Repair JPEG", "Strength")]
    [DataRow("Remove Shake", "Strength Adapt")]
    [DataRow(
        "Deblur",
        "Kind(Measured Soft Defocus Motion Box FromFile Estimate) Softness Radius Length Angle Side File Widest ShowBlur "
            + "Strength Adapt Finish AutomaticNoise Noise Light(Auto Linear Stored)"
    )]
    [DataRow("Remove Camera Noise", "Brightness Colour AutomaticNoise Noise Strength Adapt")]
    [DataRow("Remove Dust and Scratches", "Sensitivity Kind(Auto Bright Dark Both) AutomaticSize Size ShowMarks")]
    public void StoredValuesAreNotCaptions(string effect, string stored) =>
        Assert.AreEqual($"{stored} Explain", string.Join(' ', Open(effect, Flat()).Dialog.Stored));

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
            " | Softness | Out-of-focus | Motion Motion | Box | Blur | Widest",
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
