using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;

namespace PatchRestore.Denoising;

/// <summary>
/// Eight rows of a plane, as the cosines down each column. Overlapping patches share these, so each needs only the transform
/// across. A patch's coefficient 8 u + v has u / 16 cycles a pixel across, and v / 16 down.
/// </summary>
/// <param name="like">Any of the planes.</param>
internal readonly unsafe struct CosineStrip(Matrix like)
{
    private const int Side = CosineTransform.Side;

    private readonly Matrix columns = like.Blank(1, like.Stride * Side);

    [MethodImpl(Compile.Hot)]
    public void Read(Matrix plane, int top)
    {
        float* block = stackalloc float[Side * Side];
        for (int x = 0; x < plane.Columns; x += Side)
        {
            CosineTransform.Forward(At(ref plane[top, x]), plane.Stride, block, Side);
            Transposition.Copy(block, Side, Side, Side, Column(x), Side);
        }
    }

    /// <summary>The cosines of a patch, less its mean.</summary>
    [MethodImpl(Compile.Inline)]
    public void ReadPatch(int left, Span<float> cosines)
    {
        CosineTransform.Forward(Column(left), Side, At(ref cosines[0]), Side);
        cosines[0] = 0;
    }

    [MethodImpl(Compile.Inline)]
    public void AddPatch(int left, float weight, Span<float> cosines) =>
        CosineTransform.AddInverse(At(ref cosines[0]), Side, weight, Column(left), Side);

    /// <summary>Adds the strip to a plane, and empties it.</summary>
    [MethodImpl(Compile.Hot)]
    public void MoveTo(Matrix plane, int top)
    {
        float* block = stackalloc float[Side * Side];
        for (int x = 0; x < plane.Columns; x += Side)
        {
            Transposition.Copy(Column(x), Side, Side, Side, block, Side);
            CosineTransform.AddInverse(block, Side, 1, At(ref plane[top, x]), plane.Stride);
        }
        columns.All.Clear();
    }

    /// <summary>For a matrix or the stack, which never move.</summary>
    [MethodImpl(Compile.Inline)]
    private static float* At(ref float value) => (float*)Unsafe.AsPointer(ref value);

    [MethodImpl(Compile.Inline)]
    private float* Column(int x) => At(ref columns[0, x * Side]);
}
