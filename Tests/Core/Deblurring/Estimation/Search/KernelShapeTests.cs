using PatchRestore.Deblurring.Kernels;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

[TestClass]
public class KernelShapeTests
{
    [TestMethod]
    public void TidyingKeepsALongPathBesideAPauseAndDropsASpeck()
    {
        var kernel = new Matrix(101, 101);
        kernel.Row(50)[10..90].Fill(1);
        (kernel[50, 10], kernel[20, 30]) = (25, 0.9f);
        Matrix tidied = KernelShape.Tidy(kernel, faint: 0.06f);
        Assert.AreEqual(1 / 25f, tidied[50, 89] / tidied[50, 10], 1e-6);
        Assert.AreEqual(0, tidied[20, 30]);
    }

    [TestMethod]
    public void TidyingDropsAHazeThatHoldsMostOfTheLight()
    {
        Matrix kernel = new Matrix(101, 101).Map(_ => 0.02f);
        kernel.Row(50)[10..90].Fill(1);
        Assert.AreEqual(80, KernelShape.Tidy(kernel, faint: 0.06f).All.ToArray().Count(value => value > 0));
    }
}
