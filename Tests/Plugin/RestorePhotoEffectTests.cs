using PatchRestore.TestHost;
using static PatchRestore.Plugin.Tests.Scenes;

namespace PatchRestore.Plugin.Tests;

[TestClass]
public class RestorePhotoEffectTests
{
    private const string Effect = "Restore Photo",
        GrainAmount = "How much of the grain";

    private static readonly string[] Stages =
        ["Repair JPEG", "Mend cracks and dust", "Reduce grain", "Sharpen", "Restore colour"];

    private static Document Grainy()
    {
        var random = new Random(1);
        Document clean = Pebbles(96, 72);
        byte Noisy(byte level) => (byte)(level + random.Next(-18, 19));
        return Paint(96, 72, (x, y) => [.. clean[x, y][..3].ToArray().Select(Noisy), 255]);
    }

    private static EffectSession With(Document photo, params string[] stages)
    {
        EffectSession session = Open(Effect, photo);
        foreach (string stage in Stages.Except(stages))
            session.Dialog[stage] = false;
        return session;
    }

    [TestMethod]
    public void ItIsFirstInTheMenu() => Assert.AreEqual(Effect, PluginFolder.Packaged.Names.First());

    [TestMethod]
    public void EachStageIsTickedAndGreysOutItsOwnAmount()
    {
        Dialog dialog = Open(Effect, Flat()).Dialog;
        string[] labels = [.. dialog.Labels];
        Assert.HasCount(labels.Length, dialog.EnabledLabels);
        for (int index = 0; index < Stages.Length; index++)
        {
            Assert.AreEqual(Stages[index], labels[2 * index]);
            dialog[Stages[index]] = false;
            Assert.AreEqual(labels[2 * index + 1], labels.Except(dialog.EnabledLabels).Single());
            dialog[Stages[index]] = true;
        }
    }

    [TestMethod]
    public void ItSaysInASentenceWhatWasDone()
    {
        EffectSession session = With(Grainy(), "Repair JPEG", "Reduce grain");
        Assert.IsFalse(session.Render().SameAs(Grainy()));
        session.Dialog["Explain"] = 1;
        session.Render();
        Assert.AreEqual("Reduced grain.", session.ToldPlainly.Single());
    }

    [TestMethod]
    public void WhenNoStageIsNeededTheUserIsTold()
    {
        EffectSession session = With(Grainy(), "Repair JPEG");
        Assert.IsTrue(session.Render().SameAs(Grainy()));
        Assert.Contains("the photo is unchanged", session.Told.Single());
    }

    [TestMethod]
    public void ChangingALaterStageDoesNotRedoAnEarlierOne()
    {
        EffectSession Session(params string[] stages) => With(Grainy(), stages);
        string[] stages = ["Repair JPEG", "Mend cracks and dust", "Reduce grain"];
        EffectSession session = Session(stages),
            afresh = Session(stages),
            lastAlone = Session("Reduce grain");
        Document first = session.Render();
        long work = session.PixelsReadToSolve;
        session.Dialog[GrainAmount] = afresh.Dialog[GrainAmount] = lastAlone.Dialog[GrainAmount] = 30;
        Document second = session.Render();
        Assert.IsFalse(second.SameAs(first));
        Assert.IsTrue(second.SameAs(afresh.Render()));
        lastAlone.Render();
        Assert.IsGreaterThan(lastAlone.PixelsReadToSolve, work);
        Assert.IsLessThanOrEqualTo(lastAlone.PixelsReadToSolve, session.PixelsReadToSolve - work);
    }

    [TestMethod]
    public void ASelectionIsTakenForThePhoto()
    {
        static bool InPrint(int x, int y) => x is >= 30 and < 126 && y is >= 20 and < 92;
        Document print = Grainy(),
            alone = With(print, "Reduce grain").Render();
        Document OnScanner(Document photo) => Paint(150, 100, (x, y) => InPrint(x, y) ? photo[x - 30, y - 20].ToArray() : Teal);
        Assert.IsTrue(With(OnScanner(print).Select(InPrint), "Reduce grain").Render().SameAs(OnScanner(alone)));
    }
}
