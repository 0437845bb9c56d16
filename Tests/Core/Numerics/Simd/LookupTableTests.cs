using System.Numerics;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class LookupTableTests
{
    [TestMethod]
    public void EachLaneIsStraightBetweenTheStepsAndBeyondTheEnds()
    {
        var table = new LookupTable([0, 1, 4]);
        (float Place, float Value, float Slope)[] cases = [(-0.5f, -1, 2), (0.25f, 0.5f, 2), (0.75f, 2.5f, 6), (1.5f, 7, 6)];
        var places = new Vector<float>([.. Enumerable.Range(0, Vector<float>.Count).Select(lane => cases[lane % 4].Place)]);
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            Assert.AreEqual(cases[lane % 4].Value, table.At(places[lane]));
            Assert.AreEqual(cases[lane % 4].Value, table.At(places)[lane]);
            Assert.AreEqual(cases[lane % 4].Slope, table.Slope(places)[lane]);
        }
    }
}
