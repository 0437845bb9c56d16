namespace PatchRestore.Tests;

[TestClass]
public class ToneCurveTests
{
    private static readonly byte[] ParametricSrgb = Profile([
        .. "para"u8,
        0,
        0,
        0,
        0,
        0,
        3,
        0,
        0,
        .. new[] { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 }.SelectMany(Fixed),
    ]);

    internal static byte[] Gamma(double gamma) =>
        Profile([.. "curv"u8, .. Word(0), .. Word(1), .. Word((int)(gamma * 256))[2..]]);

    [TestMethod]
    public void EachKindOfCurveIsRead()
    {
        byte[] table = [.. Enumerable.Range(0, 256).SelectMany(i => Word((int)(65535 * Math.Pow(i / 255.0, 1.8)))[2..])];
        Assert.AreEqual(0.5, Half(Profile([.. "curv"u8, .. Word(0), .. Word(0)])), 0.005);
        Assert.AreEqual(0.125, Half(Gamma(3)), 0.005);
        Assert.AreEqual(Math.Pow(0.5, 1.8), Half(Profile([.. "curv"u8, .. Word(0), .. Word(256), .. table])), 0.005);
        Assert.AreEqual(0.214, Half(ParametricSrgb), 0.005);
        Assert.AreEqual(ToneCurve.FromProfile(Gamma(2)), ToneCurve.FromProfile(Gamma(2)));
        Assert.AreNotEqual(ToneCurve.FromProfile(Gamma(2)), ToneCurve.FromProfile(Gamma(3)));

        static double Half(byte[] profile) => ToneCurve.FromProfile(profile).Light(0.5f);
    }

    [TestMethod]
    public void StoredUndoesLight()
    {
        foreach (ToneCurve curve in new[] { ToneCurve.Srgb, ToneCurve.Straight, ToneCurve.Srgb.BeforeCamerasContrast() })
            for (float value = 0; value < 1.5f; value += 0.013f)
                Assert.AreEqual(value, curve.Stored(curve.Light(value)), 0.1 / 255);
    }

    [TestMethod]
    public void ACutProfileGivesNoCurveAndADamagedOneNoCrash()
    {
        for (int length = 0; length < ParametricSrgb.Length; length++)
            Assert.IsNull(ToneCurve.FromProfile(ParametricSrgb.AsSpan(0, length)));
        var random = new Random(1);
        for (int mutant = 0; mutant < 2000; mutant++)
        {
            byte[] bytes = [.. mutant % 2 == 0 ? ParametricSrgb : Gamma(2.2)];
            for (int change = 0; change < 2; change++)
                bytes[random.Next(128, bytes.Length)] = (byte)random.Next(256);
            if (ToneCurve.FromProfile(bytes) is { } curve)
                Assert.IsTrue(curve.Slope(new(0.3f))[0] > 0 && float.IsFinite(curve.Stored(0.3f)), $"Mutant {mutant}");
        }
    }

    private static byte[] Profile(byte[] curve) =>
        [.. new byte[16], .. "RGB "u8, .. new byte[108], .. Word(1), .. "gTRC"u8, .. Word(144), .. Word(curve.Length), .. curve];

    private static byte[] Fixed(double value) => Word((int)Math.Round(value * 65536));

    private static byte[] Word(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
