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
    [DataRow(77, 8)]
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

    [TestMethod]
    [DataRow(48, 80)]
    [DataRow(35, 21)]
    public void ReconcilingLeavesNoGradient(int height, int width)
    {
        const float Weight = 3;
        var random = new Random(1);
        Matrix p = Pictures.RandomMatrix(height, width, random),
            q = Pictures.RandomMatrix(height, width, random),
            x = p.Blank(),
            kx = p.Blank();
        var fft = new Fft(height, width);

        // A lopsided kernel shows a missing conjugate.
        Matrix kernel = p.Blank();
        (kernel[0, 0], kernel[1, 2]) = (0.7f, 0.3f);
        new Reconciliation(fft, fft.Forward(kernel, new Job(1))).Run(p, q, Weight, x, kx, new Job(2));
        float Misfit(int row, int column) => kx[row % height, column % width] - q[row % height, column % width];
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < width; column++)
            {
                float blurred = 0.7f * x[row, column] + 0.3f * x[(row + height - 1) % height, (column + width - 2) % width],
                    back = 0.7f * Misfit(row, column) + 0.3f * Misfit(row + 1, column + 2);
                Expect.AtMost(1e-5, Math.Abs(kx[row, column] - blurred));
                Expect.AtMost(1e-5, Math.Abs(x[row, column] - p[row, column] + Weight * back));
            }
        }
    }
}
