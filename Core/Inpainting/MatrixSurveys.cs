using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting;

internal static class MatrixSurveys
{
    /// <summary>Whether a region holds a square of a given side without any zero.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool HoldsSquare(this Matrix marks, Region region, int side)
    {
        for (int y = region.Y; y + side <= region.Bottom; y++)
        {
            for (int x = region.X, run = 0; x < region.Right; x++)
            {
                int rows = 0;
                while (rows < side && marks[y + rows, x] != 0)
                    rows++;
                if ((run = rows == side ? run + 1 : 0) == side)
                    return true;
            }
        }
        return false;
    }
}
