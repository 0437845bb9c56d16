namespace PatchRestore.Tests;

[TestClass]
public sealed class PhotoOptionsTests
{
    [TestMethod]
    public void EachStageHasASettingOfItsOwn()
    {
        PhotoOptions options =
            PhotoStage.All.Index().Aggregate(new PhotoOptions(), (so, next) => so.With(next.Item, new(false, next.Index)));
        double[] expected = [0, 1, 2, 3, 4];
        StageSetting[] named = [options.Jpeg, options.Dust, options.Noise, options.Blur, options.Colour];
        CollectionAssert.AreEqual(expected, named.Select(setting => setting.Amount).ToArray());
        CollectionAssert.AreEqual(named, PhotoStage.All.Select(options.SettingOf).ToArray());
    }

    [TestMethod]
    [DataRow(-1)]
    [DataRow(101)]
    [DataRow(double.NaN)]
    public void AnAmountOutOfRangeIsRefusedByName(double amount)
    {
        foreach (PhotoStage stage in PhotoStage.All)
        {
            PhotoOptions options = new PhotoOptions().With(stage, new(true, amount));
            Expect.Refusal(stage.Name, () => Restorer.RestorePhoto(Pictures.Coffee(), options));
        }
    }
}
