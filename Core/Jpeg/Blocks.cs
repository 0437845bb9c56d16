using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;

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
        Transform(plane, corners, cosines);
        return cosines;
    }

    /// <summary>The same into a given matrix.</summary>
    [MethodImpl(Compile.Hot)]
    public static unsafe void Transform(Matrix plane, ReadOnlySpan<int> corners, Matrix cosines)
    {
        float* turned = stackalloc float[BlockCosines.Count];
        fixed (float* pixels = plane.All, first = cosines.Band(0, corners.Length))
        {
            for (int block = 0; block < corners.Length; block++)
            {
                float* own = first + block * cosines.Stride;
                CosineTransform.Forward(pixels + corners[block], plane.Stride, own, Side);
                Transposition.Copy(own, Side, Side, Side, turned, Side);
                CosineTransform.Forward(turned, Side, turned, Side);
                Transposition.Copy(turned, Side, Side, Side, own, Side);
            }
        }
    }

    /// <summary>Adds the blocks that have these cosines, times a weight, to a plane.</summary>
    [MethodImpl(Compile.Hot)]
    public static unsafe void Add(Matrix cosines, float weight, ReadOnlySpan<int> corners, Matrix plane)
    {
        float* turned = stackalloc float[2 * BlockCosines.Count];
        float* halfway = turned + BlockCosines.Count;
        fixed (float* pixels = plane.All, first = cosines.Band(0, corners.Length))
        {
            for (int block = 0; block < corners.Length; block++)
            {
                Transposition.Copy(first + block * cosines.Stride, Side, Side, Side, turned, Side);
                new Span<float>(halfway, BlockCosines.Count).Clear();
                CosineTransform.AddInverse(turned, Side, 1, halfway, Side);
                Transposition.Copy(halfway, Side, Side, Side, turned, Side);
                CosineTransform.AddInverse(turned, Side, weight, pixels + corners[block], plane.Stride);
            }
        }
    }
}
