using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

/// <summary>A plugin that was copied without some of its files.</summary>
[TestClass]
[TestCategory("LackingHost")]
public class InstallationTests
{
    public static IEnumerable<string> PrivateLibraries =>
        Directory.GetFiles(PluginFolder.Packaged.Location, "*.dll").Select(Path.GetFileName).Except(["PatchRestore.dll"]);

    private static void EveryEffectSays(string missing, Func<string, bool> isCopied)
    {
        // Windows keeps a loaded file, so the copy lies with the tests and is replaced by the next run.
        string folder = Path.Combine(AppContext.BaseDirectory, "Incomplete", missing);
        PluginFolder plugin = PluginFolder.Packaged.CopyTo(folder, isCopied);
        Assert.HasCount(PluginFolder.Packaged.Effects.Count, plugin.Effects);
        Parallel.ForEach(plugin.Names, name =>
        {
            EffectSession session = plugin.Open(name, Pebbles().Select(InSpot));
            Assert.IsFalse(session.HasDialog);
            Assert.IsTrue(session.Render().SameAs(Pebbles()));
            Assert.Contains(missing, session.Told.Single());
            Assert.Contains("copy the whole PatchRestore folder", session.Told.Single());
            Assert.IsTrue(session.Close());
        });
    }

    [TestMethod]
    [DynamicData(nameof(PrivateLibraries))]
    public void AMissingLibraryIsNamed(string library) => EveryEffectSays(library, file => file != library);

    [TestMethod]
    public void ThePluginAloneSaysWhatToDo() =>
        EveryEffectSays("PatchRestore.Core.dll, MathNet.Numerics.dll", file => file == "PatchRestore.dll");
}
