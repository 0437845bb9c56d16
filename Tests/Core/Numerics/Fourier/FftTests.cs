using System.Numerics;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class FftTests
{
    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(2, 3)]
    [DataRow(16, 16)]
    [DataRow(15, 33)]
    [DataRow(48, 20)]
    [DataRow(37, 49)]
    [DataRow(32, 80)]
    [DataRow(45, 75)]
    public void MatchesTheDefinitionAndInverts(int height, int width)
    {
        Matrix image = Pictures.RandomMatrix(height, width, new Random(1)),
            back = image.Blank();
        var fft = new Fft(height, width);
        Spectrum spectrum = fft.Forward(image, new Job(2));
        for (int u = 0; u < width; u++)
        {
            for (int v = 0; v <= height / 2; v++)
            {
                Complex expected = 0;
                for (int y = 0; y < height; y++)
                    for (int x = 0; x < width; x++)
                        expected += Complex.FromPolarCoordinates(
                            image[y, x],
                            -2 * Math.PI * ((double)u * x / width + (double)v * y / height)
                        );
                Expect.AtMost(1e-4, (expected - new Complex(spectrum.Real[u, v], spectrum.Imaginary[u, v])).Magnitude);
            }
        }

        fft.Inverse(spectrum, back, new Job(2));
        Expect.AtMost(1e-3, Raster.From(back).LargestDifference(Raster.From(image)));
    }
}
