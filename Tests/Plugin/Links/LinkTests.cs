using Mono.Cecil;
using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

/// <summary>The link check. The plugin is built against stand-ins, and one wrong signature would stop it from loading.</summary>
[TestClass]
public class LinkTests
{
    private static readonly string[] Known = Lines("known.txt");
    private static readonly (string Feature, string Page, string Reference)[] Documented = [.. ReadDocumented()];

    private static readonly Lazy<Document> InSrgb = new(() =>
        DeblurEffectTests.InLight(PluginFolder.Packaged, "The camera (linear light)", profile: null)
    );

    public static IEnumerable<(string, string)> Optional => Documented.Select(entry => (entry.Feature, entry.Reference));

    internal static PluginFolder HostWithout(string feature) =>
        PluginFolder.Packaged.Lacking(Array.Find(Documented, entry => entry.Feature == feature).Reference);

    private static ModuleDefinition ReadPlugin() => ModuleDefinition.ReadModule(PluginFolder.Packaged.Plugin);

    private static string[] Lines(string name) =>
        [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Links", name)).Where(line => line is [not '#', ..])];

    private static IEnumerable<(string, string, string)> ReadDocumented()
    {
        (string feature, string page) = (null, null);
        foreach (string line in Lines("documented.txt"))
        {
            string[] words = line.Split(' ', 2);
            if (words[0] == "feature")
                feature = words[1];
            else if (words[0] != "page")
                yield return (feature, page, line);
            page = words[0] == "page" ? words[1] : null;
        }
    }

    [TestMethod]
    public void EveryReferenceIsKnownToLinkOrListedWithItsPage()
    {
        using ModuleDefinition plugin = ReadPlugin();
        string[] unknown = [.. HostReferences.Of(plugin).Except(Known)],
            listed = [.. Documented.Select(entry => entry.Reference)];
        Assert.AreEqual("", string.Join('\n', unknown.Except(listed)), "Not known, and not listed.");
        Assert.AreEqual("", string.Join('\n', listed.Except(unknown)), "Listed without need.");
        foreach ((_, string page, string reference) in Documented)
        {
            string subject = reference.Split(' ')[reference.StartsWith('t') ? 2 : 1].Split("::")[0].Split('(')[0];
            Assert.Contains($".{subject.Replace('`', '-')}.", $".{page}", reference);
        }
    }

    [TestMethod]
    public void NoAssemblyIsTooNewForPaintDotNet51()
    {
        foreach (string path in Directory.GetFiles(PluginFolder.Packaged.Location, "*.dll"))
        {
            using var module = ModuleDefinition.ReadModule(path);
            foreach (AssemblyNameReference used in module.AssemblyReferences)
            {
                Version newest = HostReferences.IsHost(used.Name) ? new(5, 100, 0, 0) : new(9, 0, 0, 0);
                Assert.IsLessThanOrEqualTo(newest, used.Version, $"{path} uses {used}");
            }
        }
    }

    [TestMethod]
    public void WhatIsNotKnownToLinkStaysInBodiesThatAreNeverInlined()
    {
        using ModuleDefinition plugin = ReadPlugin();
        string[] listed = [.. Documented.Select(entry => entry.Reference)],
            types = [.. listed.Where(line => line.StartsWith('t')).Select(line => line.Split(' ')[2])];
        foreach (TypeDefinition type in plugin.GetTypes())
        {
            MemberReference[] scanned =
            [
                type.BaseType ?? type,
                .. type.Interfaces.Select(implemented => implemented.InterfaceType),
                .. type.Fields,
                .. type.Methods,
            ];
            foreach (MemberReference member in scanned)
                Assert.IsFalse(types.Any(member.FullName.Contains), member.FullName);
            foreach (MethodDefinition method in type.Methods.Where(method => !method.NoInlining))
                Assert.IsEmpty(HostReferences.UsedBy(method).Select(HostReferences.NameOf).Intersect(listed), method.FullName);
        }
    }

    [TestMethod]
    [TestCategory("LackingHost")]
    [DynamicData(nameof(Optional))]
    public void AHostThatLacksOneLosesOnlyItsFeature(string feature, string reference)
    {
        PluginFolder host = PluginFolder.Packaged.Lacking(reference);
        Assert.HasCount(PluginFolder.Packaged.Effects.Count, host.Effects);

        string help = host.Open("Remove Camera Noise", Flat()).Help;
        Assert.AreEqual(feature != "disposal", help.Contains($"{feature} NO"));
        Assert.AreEqual(feature == "disposal" ? 0 : 1, help.Split('\n')[^1].AsSpan().Count("NO"));

        Dialog deblur = host.Open("Deblur", Flat()).Dialog;
        Assert.AreEqual(feature != "tabs", deblur.Tabs.Any());
        Assert.IsTrue(deblur.Labels.SequenceEqual(Open("Deblur", Flat()).Dialog.Labels));

        Dialog inpaint = host.Open("Inpaint Selection", Flat()).Dialog;
        Assert.AreEqual(feature == "thumbnail" ? 2 : 1, inpaint.Labels.Count(label => label.Split(' ')[0] == "Point"));

        Document stained = Paint(150, 100, (x, y) => InSpot(x, y) ? Magenta : Teal);
        Assert.IsTrue(host.Open("Heal Selection", stained.Clone().Select(InSpot)).Render().SameAs(Flat()));
        Document retouched = host.Open("Heal Selection", EmptyLayerOver(stained).Select(InSpot)).Render();
        Assert.IsTrue(retouched.Flatten().SameAs(feature == "layers" ? stained : Flat()));

        Document withProfile = DeblurEffectTests.InLight(host, "The camera (linear light)", StraightProfile);
        Assert.AreEqual(feature == "profile", withProfile.SameAs(InSrgb.Value));

        EffectSession unselected = host.Open("Heal Selection", Flat());
        Assert.IsTrue(unselected.Render().SameAs(Flat()));
        Assert.AreEqual(feature == "error box" ? (0, 1) : (1, 0), (unselected.Told.Count, unselected.ToldPlainly.Count));
        Assert.AreEqual(!reference.Contains("::OnDispose"), unselected.Close());
    }
}
