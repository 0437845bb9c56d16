using PatchRestore.Numerics.Simd;

namespace PatchRestore.Tests;

internal static class Expect
{
    /// <summary>The category that CI reruns with AVX-512 off, and with all intrinsics off.</summary>
    public const string Numeric = "Numeric";

    /// <summary>Each vector loop is held against a scalar oracle at each of these, in bits.</summary>
    public static IEnumerable<int> RegisterWidths => [512, 256, 128, 32];

    public static void AtLeast(double least, double actual, string what = "") =>
        Assert.IsTrue(actual >= least, $"{what} {actual} is not at least {least}.");

    public static void AtMost(double most, double actual, string what = "") =>
        Assert.IsTrue(actual <= most, $"{what} {actual} is not at most {most}.");

    public static void Same(Raster expected, Raster actual) => Assert.AreEqual(0, actual.LargestDifference(expected));

    /// <summary>Guards a test that would also pass if a filter did nothing.</summary>
    public static void Changed(Raster before, Raster after) => AtLeast(3, after.LargestDifference(before), "The largest change");

    public static void Refusal(string cause, Action action) =>
        Assert.Contains(cause, Assert.ThrowsExactly<RestoreException>(action).Message);

    /// <summary>Runs a loop on registers of a given number of bits, whether or not the machine has them.</summary>
    public static void RunAt<TLoop>(int bits, scoped TLoop loop)
        where TLoop : ISimdLoop, allows ref struct
    {
        switch (bits)
        {
            case 512:
                loop.Run<Lanes512>();
                break;
            case 256:
                loop.Run<Lanes256>();
                break;
            case 128:
                loop.Run<Lanes128>();
                break;
            default:
                loop.Run<Lanes32>();
                break;
        }
    }
}
