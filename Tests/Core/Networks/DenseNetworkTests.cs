using System.Runtime.InteropServices;
using PatchRestore.Networks;

namespace PatchRestore.Tests;

[TestClass]
public sealed class DenseNetworkTests
{
    /// <summary>Two inputs x and y, the hidden values x - y and y - x + 1, and the output 2 first + 3 second - 10.</summary>
    private static readonly byte[] Small =
        [.. "PRDN"u8, 1, 0, 2, 0, 2, 0, 2, 0, .. Bytes(1, -1, -1, 1, 0, 1), 1, 0, .. Bytes(2, 3, -10)];

    [TestMethod]
    [DataRow(5, 2, -4)]
    [DataRow(2, 5, 2)]
    public void OnlyTheHiddenLayersAreRectified(float x, float y, float expected) =>
        Assert.AreEqual(expected, new DenseNetwork(new MemoryStream(Small)).Run([x, y]).Single());

    [TestMethod]
    public void OtherInputsAndOtherFilesAreRefused()
    {
        Assert.ThrowsExactly<ArgumentException>(() => new DenseNetwork(new MemoryStream(Small)).Run([1]));
        Assert.ThrowsExactly<InvalidDataException>(() => new DenseNetwork(new MemoryStream(Small[1..])));
    }

    private static byte[] Bytes(params float[] values) => [.. MemoryMarshal.AsBytes(values.AsSpan())];
}
