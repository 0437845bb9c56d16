namespace PatchRestore.Tests;

/// <summary>One such value would spread through the result.</summary>
[TestClass]
public class NotFiniteTests
{
    [TestMethod]
    [DataRow(float.NaN, 0, 0, "NaN at pixel (0, 0), in channel 1")]
    [DataRow(float.PositiveInfinity, 20, 7, "infinity at pixel (20, 7), in channel 1")]
    [DataRow(float.NegativeInfinity, 36, 22, "infinity at pixel (36, 22), in channel 1")]
    public void TheRefusalNamesThePixel(float value, int x, int y, string cause)
    {
        Raster photo = Pictures.Coffee(37, 23);
        photo.Plane(1)[y * photo.Width + x] = value;
        Expect.Refusal(cause, () => Restorer.Denoise(photo));
        Expect.Refusal(cause, () => Restorer.MeasureNoise(photo));
        Expect.Refusal(cause, () => Restorer.Deblur(photo, BlurKernel.Box(3)));
        Expect.Refusal(cause, () => Restorer.RepairJpeg(photo));
        Expect.Refusal(cause, () => Restorer.RemoveDust(photo));
        Expect.Refusal(cause, () => Restorer.FindDust(photo));
    }

    [TestMethod]
    public void OpacitiesAreCheckedToo()
    {
        var photo = new Raster(9, 9, 1, hasAlpha: true);
        photo.Alpha[10] = float.NaN;
        Expect.Refusal("(1, 1), in alpha", () => Restorer.Denoise(photo));
    }
}
