using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>A smooth map over a picture, held as one value for each square cell of some side.</summary>
internal static class CellMap
{
    [MethodImpl(Compile.Hot)]
    public static Matrix Means(Matrix image, int side)
    {
        Matrix cells = Blank(image, side),
            sums = image.Blank(1, image.Columns);
        for (int row = 0; row < cells.Rows; row++)
        {
            int rows = Math.Min(side, image.Rows - row * side);
            sums.All.Clear();
            for (int y = 0; y < rows; y++)
                Vectors.AddScaled(1f / rows, image.Band(row * side + y, 1), sums.All);
            for (int x = 0; x < image.Columns; x++)
                cells[row, x / side] += sums[0, x] / Math.Min(side, image.Columns - x / side * side);
        }
        return cells;
    }

    [MethodImpl(Compile.Hot)]
    public static Matrix Least(Matrix image, int side)
    {
        Matrix cells = Blank(image, side);
        cells.All.Fill(float.MaxValue);
        for (int y = 0; y < image.Rows; y++)
            for (int x = 0; x < image.Columns; x++)
                cells[y / side, x / side] = Math.Min(cells[y / side, x / side], image[y, x]);
        return cells;
    }

    /// <summary>A function of the nine cells around each.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Around(Matrix cells, Func<float[], float> combine)
    {
        Matrix result = cells.Blank();
        float[] nearby = new float[9];
        float At(int y, int x) => cells[Math.Clamp(y, 0, cells.Rows - 1), Math.Clamp(x, 0, cells.Columns - 1)];
        for (int y = 0; y < cells.Rows; y++)
        {
            for (int x = 0; x < cells.Columns; x++)
            {
                for (int i = 0; i < nearby.Length; i++)
                    nearby[i] = At(y + i / 3 - 1, x + i % 3 - 1);
                result[y, x] = combine(nearby);
            }
        }
        return result;
    }

    /// <summary>Interpolates between the cells' centres.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Spread(Matrix cells, int side, Matrix image)
    {
        Matrix wide = cells.Blank(cells.Rows, image.Columns);
        for (int x = 0; x < image.Columns; x++)
        {
            (int left, int right, float share) = Between(x, side, cells.Columns);
            for (int row = 0; row < cells.Rows; row++)
                wide[row, x] = float.Lerp(cells[row, left], cells[row, right], share);
        }
        for (int y = 0; y < image.Rows; y++)
        {
            (int above, int below, float share) = Between(y, side, cells.Rows);
            Vectors.Combine(1 - share, wide.Band(above, 1), share, wide.Band(below, 1), image.Band(y, 1));
        }
    }

    private static (int Before, int After, float Share) Between(int pixel, int side, int count)
    {
        float at = Math.Clamp((pixel + 0.5f) / side - 0.5f, 0, count - 1);
        return ((int)at, Math.Min((int)at + 1, count - 1), at - (int)at);
    }

    private static Matrix Blank(Matrix image, int side) =>
        image.Blank((image.Rows + side - 1) / side, (image.Columns + side - 1) / side);
}
