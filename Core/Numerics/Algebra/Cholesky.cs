using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Algebra;

/// <summary>
/// Turns [A | B] into [U | inv(U') B] in place, where A = U'U is symmetric positive definite. Only A's upper triangle
/// counts, and only U's is valid. A product of two right-hand parts is then B1' inv(A) B2, which is all that callers need.
/// They factor one small matrix per patch, which rules out a library that allocates.
/// </summary>
internal readonly unsafe ref struct Cholesky(MatrixView system) : ISimdLoop
{
    private const float SmallestPivot = 1e-12f;
    private const int Block = 4;
    private readonly MatrixView system = system;

    [MethodImpl(Compile.Hot)]
    public static void Eliminate(MatrixView system) => Registers.Run(new Cholesky(system));

    /// <summary>result = inv(A), for A in the first columns of a work matrix that has room for the identity after them.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Invert(Matrix work, MatrixView result)
    {
        int size = work.Rows,
            right = Registers.Padded(size);
        for (int row = 0; row < size; row++)
        {
            work.Row(row)[size..].Clear();
            work[row, right + row] = 1;
        }
        Eliminate(work.View);
        MatrixView inverseFactor = work.View.Block(0, right, size, size);
        MatrixProduct.Set(inverseFactor.Transposed, inverseFactor, result);
    }

    public static Matrix InversionWorkspace(int size) => new(size, Registers.Padded(size) + size);

    [MethodImpl(Compile.Hot)]
    [SkipLocalsInit]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        nint step = system.RowStep;
        int columns = system.Columns,
            pitch = Registers.Padded(columns);
        float* memory = stackalloc float[Block * pitch + Registers.Widest],
            sums = Registers.Aligned(memory);
        fixed (float* first = &system.Origin)
        {
            for (int top = 0; top < system.Rows; top += Block)
            {
                // What the finished rows take from a block of rows is one matrix product.
                (int start, int rows) = (top & -Registers.Widest, Math.Min(Block, system.Rows - top));
                MatrixProduct.Set(
                    system.Block(0, top, top, rows).Transposed,
                    system.Block(0, start, top, columns - start),
                    new(ref sums[start], rows, columns - start, pitch, 1)
                );
                for (int pivot = top; pivot < top + rows; pivot++)
                    Finish<V>(first + top * step, first + pivot * step, sums + (pivot - top) * pitch, pivot);
            }
        }
    }

    /// <summary>Takes the sums and the earlier rows of its block from a row, and divides it by the root of its pivot.</summary>
    [MethodImpl(Compile.Inline)]
    private void Finish<V>(float* block, float* row, float* sums, int pivot)
        where V : unmanaged, ILanes<V>
    {
        (nint step, int columns) = (system.RowStep, system.Columns);
        float square = row[pivot] - sums[pivot];
        for (float* above = block; above < row; above += step)
            square -= above[pivot] * above[pivot];

        // A pivot that rounding has used up drops its equation.
        V scale = V.Of(square > SmallestPivot ? 1 / MathF.Sqrt(square) : 0);
        for (int column = pivot & -V.Count; column < columns; column += V.Count)
        {
            V sum = V.Load(sums + column);
            for (float* above = block; above < row; above += step)
                sum.Accumulate(V.Of(above[pivot]), V.Load(above + column));
            ((V.Load(row + column) - sum) * scale).Store(row + column);
        }
    }
}
