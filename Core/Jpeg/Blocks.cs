using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Jpeg;

/// <summary>
/// Takes the 8x8 blocks of a plane to their cosines and back. A block is named by the index of its first pixel.
/// </summary>
internal static class Blocks
{
    public const int Side = BlockCosines.Side;

    /// <summary>The whole blocks in a plane, on a grid through a given pixel, which may lie outside it.</summary>
    public static int[] Corners(Matrix plane, int x, int y)
    {
        (int left, int top) = (x & (Side - 1), y & (Side - 1));
        (int across, int down) = (Math.Max(0, plane.Columns - left) / Side, Math.Max(0, plane.Rows - top) / Side);
        int[] corners = new int[across * down];
        for (int block = 0; block < corners.Length; block++)
            corners[block] = (top + block / across * Side) * plane.Stride + left + block % across * Side;
        return corners;
    }

    /// <summary>A row of cosines for each block, in the plane's workspace.</summary>
    public static Matrix Cosines(Matrix plane, ReadOnlySpan<int> corners)
    {
        Matrix cosines = plane.Blank(corners.Length, BlockCosines.Count);
        if (!corners.IsEmpty)
            Transform(plane, corners, cosines.Blank(), cosines);
        return cosines;
    }

    /// <summary>The same into a given matrix, by way of a scratch one of its size.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Transform(Matrix plane, ReadOnlySpan<int> corners, Matrix scratch, Matrix cosines)
    {
        for (int block = 0; block < corners.Length; block++)
            for (int y = 0; y < Side; y++)
                plane.Run(corners[block] + y * plane.Stride, Side).CopyTo(scratch.Row(block)[(y * Side)..]);
        MatrixProduct.Set(scratch.View, BlockCosines.Basis.View, cosines.View);
    }

    /// <summary>Adds the blocks that have these cosines, times a weight, to a plane.</summary>
    public static void Add(Matrix cosines, float weight, ReadOnlySpan<int> corners, Matrix scratch, Matrix plane)
    {
        MatrixProduct.Set(cosines.View, BlockCosines.Synthesis.View, scratch.View);
        PatchRows.Scatter(scratch, weight, corners, Side, plane);
    }
}
