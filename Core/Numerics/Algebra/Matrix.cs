using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Algebra;

/// <summary>
/// Floats in rows: a matrix, or one channel of an image. The storage never moves, each row starts on a cache line, and a
/// vector loop may read a whole register beyond any element. What is made from a matrix lives in the same workspace, if any.
/// </summary>
internal sealed class Matrix
{
    private readonly float[] storage;
    private readonly int start;

    public Matrix(int rows, int columns, Workspace? workspace = null)
        : this(rows, columns, workspace, isCleared: true) { }

    private Matrix(int rows, int columns, Workspace? workspace, bool isCleared)
    {
        (Rows, Columns, Stride, Workspace) = (rows, columns, Registers.Padded(columns), workspace);
        if (Stride % 256 == 0)
            Stride += Registers.Widest; // Rows a multiple of 1 KB apart would evict each other from the same few cache sets.
        (storage, start) = workspace?.Take(checked(rows * Stride), isCleared) ?? Workspace.Allocate(checked(rows * Stride));
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public Workspace? Workspace { get; }

    /// <summary>Every row, with its padding.</summary>
    public Span<float> All
    {
        [MethodImpl(Compile.Inline)]
        get => storage.AsSpan(start, Rows * Stride);
    }

    public MatrixView View
    {
        [MethodImpl(Compile.Inline)]
        get => new(ref storage[start], Rows, Columns, Stride, 1);
    }

    public ref float this[int row, int column]
    {
        [MethodImpl(Compile.Inline)]
        get => ref storage[start + row * Stride + column];
    }

    /// <summary>For a caller that writes every element before it reads it.</summary>
    public static Matrix Uninitialised(int rows, int columns, Workspace? workspace) => new(rows, columns, workspace, false);

    public static Matrix From(ReadOnlySpan<float> values, int rows, int columns)
    {
        var matrix = new Matrix(rows, columns);
        matrix.CopyFrom(values);
        return matrix;
    }

    [MethodImpl(Compile.Inline)]
    public Span<float> Row(int row) => storage.AsSpan(start + row * Stride, Columns);

    /// <summary>Whole rows, with their padding.</summary>
    [MethodImpl(Compile.Inline)]
    public Span<float> Band(int firstRow, int rows) => All.Slice(firstRow * Stride, rows * Stride);

    /// <summary>Elements from an index into <see cref="All"/> on. They may reach two registers beyond the last row.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<float> Run(int index, int length) => storage.AsSpan(start + index, length);

    /// <summary>An element and those after it. Lanes beyond the row may hold anything.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector<float> Lanes(int row, int column) => Vector.LoadUnsafe(ref this[row, column]);

    /// <summary>Whether a square holds anything but zeros.</summary>
    [MethodImpl(Compile.Hot)]
    public bool HasAny(int top, int left, int side)
    {
        for (int row = top; row < top + side; row++)
            foreach (float value in Row(row).Slice(left, side))
                if (value != 0)
                    return true;
        return false;
    }

    [MethodImpl(Compile.Hot)]
    public double Mean()
    {
        double sum = 0;
        for (int row = 0; row < Rows; row++)
            foreach (float value in Row(row))
                sum += value;
        return sum / Rows / Columns;
    }

    /// <summary>The greatest element, or 0 if that is more.</summary>
    [MethodImpl(Compile.Hot)]
    public float Greatest()
    {
        float greatest = 0;
        for (int row = 0; row < Rows; row++)
            foreach (float value in Row(row))
                greatest = value > greatest ? value : greatest;
        return greatest;
    }

    /// <summary>A new matrix with a function of each element.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix Map(Func<float, float> function)
    {
        Matrix result = Blank();
        for (int row = 0; row < Rows; row++)
        {
            Span<float> from = Row(row),
                to = result.Row(row);
            for (int column = 0; column < from.Length; column++)
                to[column] = function(from[column]);
        }
        return result;
    }

    /// <summary>A matrix of the same size, all zero.</summary>
    public Matrix Blank() => Blank(Rows, Columns);

    public Matrix Blank(int rows, int columns) => new(rows, columns, Workspace);

    /// <summary>A matrix of the same size, with one value throughout.</summary>
    public Matrix Filled(float value)
    {
        Matrix filled = Uninitialised(Rows, Columns, Workspace);
        filled.All.Fill(value);
        return filled;
    }

    public Matrix Clone() => CloneIn(Workspace);

    public Matrix CloneIn(Workspace? workspace)
    {
        Matrix copy = Uninitialised(Rows, Columns, workspace);
        All.CopyTo(copy.All);
        return copy;
    }

    public Matrix Crop(int top, int left, int rows, int columns)
    {
        Matrix part = Blank(rows, columns);
        for (int row = 0; row < rows; row++)
            Row(top + row).Slice(left, columns).CopyTo(part.Row(row));
        return part;
    }

    public void Paste(Matrix part, int top, int left)
    {
        for (int row = 0; row < part.Rows; row++)
            part.Row(row).CopyTo(Row(top + row)[left..]);
    }

    /// <summary>A larger matrix of zeros with this one at (top, left).</summary>
    public Matrix Embed(int top, int left, int rows, int columns)
    {
        Matrix larger = Blank(rows, columns);
        larger.Paste(this, top, left);
        return larger;
    }

    [MethodImpl(Compile.Hot)]
    public Matrix Transposed()
    {
        Matrix result = Blank(Columns, Rows);
        for (int row = 0; row < Rows; row++)
            for (int column = 0; column < Columns; column++)
                result[column, row] = this[row, column];
        return result;
    }

    /// <summary>Makes a square matrix symmetric.</summary>
    [MethodImpl(Compile.Hot)]
    public void MirrorUpperTriangle()
    {
        Span<float> all = All;
        for (int row = 1, stride = Stride; row < Rows; row++)
            for (int column = 0; column < row; column++)
                all[row * stride + column] = all[column * stride + row];
    }

    /// <summary>Reads the rows one after another, without padding.</summary>
    public void CopyFrom(ReadOnlySpan<float> values)
    {
        for (int row = 0; row < Rows; row++)
            values.Slice(row * Columns, Columns).CopyTo(Row(row));
    }

    /// <summary>Writes the rows one after another, without padding.</summary>
    public void CopyTo(Span<float> destination)
    {
        for (int row = 0; row < Rows; row++)
            Row(row).CopyTo(destination[(row * Columns)..]);
    }
}
