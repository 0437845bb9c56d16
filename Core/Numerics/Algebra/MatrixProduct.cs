using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Algebra;

/// <summary>
/// C = A B or C += A B, for matrices that fit in cache. A may be transposed. B and C are read and written in whole registers,
/// so they start at a multiple of <see cref="Registers.Widest"/> columns, and C's columns are rounded up to one.
/// </summary>
internal readonly unsafe ref struct MatrixProduct(MatrixView a, MatrixView b, MatrixView c, bool accumulate) : ISimdLoop
{
    private readonly MatrixView a = a,
        b = b,
        c = c;

    [MethodImpl(Compile.Hot)]
    public static void Set(MatrixView a, MatrixView b, MatrixView c) => Registers.Run(new MatrixProduct(a, b, c, false));

    [MethodImpl(Compile.Hot)]
    public static void Add(MatrixView a, MatrixView b, MatrixView c) => Registers.Run(new MatrixProduct(a, b, c, true));

    /// <summary>C = A'A or C += A'A, on and above the diagonal. What lies below it is not valid afterwards.</summary>
    [MethodImpl(Compile.Hot)]
    public static void UpperSquare(MatrixView a, MatrixView c, bool accumulate)
    {
        for (int top = 0; top < a.Columns; top += Registers.Widest)
        {
            int width = a.Columns - top,
                rows = Math.Min(Registers.Widest, width);
            MatrixView right = a.Block(0, top, a.Rows, width);
            Registers.Run(new MatrixProduct(right.Transposed.Band(0, rows), right, c.Block(top, top, rows, width), accumulate));
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        if (a.Columns != b.Rows || a.Rows != c.Rows || b.Columns != c.Columns)
            throw new InvalidOperationException("The sizes of the matrices do not match.");

        // Sixteen accumulators need a machine with 32 registers.
        int widest = V.Count == 16 || AdvSimd.Arm64.IsSupported ? 4 : 3;
        for (int column = 0; column < c.Columns;)
        {
            int left = (c.Columns - column + V.Count - 1) / V.Count;
            int width = left == widest + 1 ? 2 : Math.Min(left, widest);
            switch (width)
            {
                case 4:
                    Panel<V, Four>(column);
                    break;
                case 3:
                    Panel<V, Three>(column);
                    break;
                case 2:
                    Panel<V, Two>(column);
                    break;
                default:
                    Panel<V, One>(column);
                    break;
            }
            column += width * V.Count;
        }
    }

    /// <summary>Adds the product of four values down a column of A and a part of a row of B.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddTerm<V, W>(
        float* a,
        nint a1,
        nint a2,
        nint a3,
        float* b,
        ref Sums<V, W> sums0,
        ref Sums<V, W> sums1,
        ref Sums<V, W> sums2,
        ref Sums<V, W> sums3
    )
        where V : unmanaged, ILanes<V>
        where W : struct, IWidth
    {
        Sums<V, W> row = default;
        row.Load(b);
        sums0.Add(V.Of(*a), row);
        sums1.Add(V.Of(a[a1]), row);
        sums2.Add(V.Of(a[a2]), row);
        sums3.Add(V.Of(a[a3]), row);
    }

    /// <summary>A few registers' worth of columns.</summary>
    [MethodImpl(Compile.Inline)]
    private void Panel<V, W>(int column)
        where V : unmanaged, ILanes<V>
        where W : struct, IWidth
    {
        int whole = c.Rows & -4;
        if (whole > 0)
            Tiles<V, W>(0, column, whole / 4, last: 3);
        if (whole < c.Rows)
            Tiles<V, W>(whole, column, 1, last: c.Rows - 1 - whole);
    }

    /// <summary>Tiles of four rows, one under another. Past its last row, a tile repeats it and stores it again.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Tiles<V, W>(nint row, int column, int count, int last)
        where V : unmanaged, ILanes<V>
        where W : struct, IWidth
    {
        (nint aStep, nint bStep, nint aRow, nint cRow) = (a.ColumnStep, b.RowStep, a.RowStep, c.RowStep);
        (nint row1, nint row2) = (last > 0 ? 1 : 0, last > 1 ? 2 : last);
        (nint a1, nint a2, nint a3) = (row1 * aRow, row2 * aRow, last * aRow);
        (nint c1, nint c2, nint c3, nint nextBatch) = (row1 * cRow, row2 * cRow, last * cRow, c.Rows * cRow);
        fixed (
            float* aFirst = &a.Origin,
                bFirst = &b.Origin,
                cFirst = &c.Origin
        )
        {
            float* aTile = aFirst + row * aRow,
                bPanel = bFirst + column,
                cAt = cFirst + row * cRow + column;
            for (; count > 0; count--, aTile += 4 * aRow, cAt += 4 * cRow)
            {
                Sums<V, W> sums0 = default,
                    sums1 = default,
                    sums2 = default,
                    sums3 = default;
                if (accumulate)
                {
                    sums0.Load(cAt);
                    sums1.Load(cAt + c1);
                    sums2.Load(cAt + c2);
                    sums3.Load(cAt + c3);

                    // Callers go down a tall C in batches, so the next batch can arrive while this one is multiplied.
                    Registers.PrefetchBlock(cAt + nextBatch, cRow, 4, W.Registers * V.Count);
                }
                float* aAt = aTile,
                    bAt = bPanel;
                int inner = a.Columns;
                for (; inner > 1; inner -= 2, aAt += 2 * aStep, bAt += 2 * bStep)
                {
                    AddTerm(aAt, a1, a2, a3, bAt, ref sums0, ref sums1, ref sums2, ref sums3);
                    AddTerm(aAt + aStep, a1, a2, a3, bAt + bStep, ref sums0, ref sums1, ref sums2, ref sums3);
                }
                if (inner > 0)
                    AddTerm(aAt, a1, a2, a3, bAt, ref sums0, ref sums1, ref sums2, ref sums3);
                sums0.Store(cAt);
                sums1.Store(cAt + c1);
                sums2.Store(cAt + c2);
                sums3.Store(cAt + c3);
            }
        }
    }
}
