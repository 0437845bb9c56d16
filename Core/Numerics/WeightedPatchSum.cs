using System.Runtime.CompilerServices;

namespace PatchRestore;

/// <summary>sum = the weighted sum of the patches at some corners of an image. The sum's size is the patches'.</summary>
internal readonly unsafe ref struct WeightedPatchSum(
    Matrix image,
    ReadOnlySpan<int> corners,
    ReadOnlySpan<float> weights,
    Matrix sum
) : ISimdLoop
{
    private readonly ReadOnlySpan<int> corners = corners;
    private readonly ReadOnlySpan<float> weights = weights;

    [MethodImpl(Compile.Hot)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        fixed (
            float* pixels = image.All,
                factors = weights[..corners.Length],
                result = sum.All
        )
        fixed (int* starts = corners)
        {
            // Each patch's row is a row of a matrix whose rows are one float apart.
            for (int row = 0; row < sum.Rows; row++)
                SparseRows.Combine<V>(
                    pixels + row * image.Stride,
                    1,
                    starts,
                    factors,
                    corners.Length,
                    sum.Columns,
                    result + row * sum.Stride
                );
        }
    }
}
