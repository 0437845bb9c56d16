using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dictionaries;

/// <summary>What sparse coding needs of a dictionary, worked out once.</summary>
internal sealed record CodingTables
{
    /// <summary>
    /// Shorter atoms with lighter weights pose the same problem, better conditioned: at full length, the smooth atoms are so many
    /// that faint ripples beside a strong edge take three times the iterations to fade.
    /// </summary>
    private const float Scale = 0.4f;

    /// <param name="atoms">Zero-mean atoms, one per row.</param>
    public CodingTables(Matrix atoms)
    {
        Atoms = atoms = atoms.Clone();
        Vectors.Scale(Scale, atoms.All);
        Matrix columns = atoms.Transposed();
        Analysis = columns.Embed(0, 0, columns.Rows, Registers.Padded(columns.Columns));
        Weights = new Matrix(1, atoms.Rows);
        Weights.All.Fill(Scale);

        int pixels = atoms.Columns;
        Matrix system = Cholesky.InversionWorkspace(pixels);
        MatrixProduct.Set(columns.View, atoms.View, system.View.Block(0, 0, pixels, pixels));
        for (int i = 0; i < pixels; i++)
            system[i, i] += 1;
        Projection = new Matrix(pixels, pixels);
        Cholesky.Invert(system, Projection.View);
    }

    /// <summary>D', one atom per row.</summary>
    public Matrix Atoms { get; }

    /// <summary>D, one atom per column, and then zeros up to whole registers.</summary>
    public Matrix Analysis { get; }

    /// <summary>M = inv(I + D D').</summary>
    public Matrix Projection { get; }

    public Matrix Weights { get; private init; }

    /// <summary>The same atoms, each with a weight in the l1 norm other than 1.</summary>
    public CodingTables Weighted(ReadOnlySpan<float> weights)
    {
        Matrix scaled = Weights.Clone();
        for (int atom = 0; atom < weights.Length; atom++)
            scaled[0, atom] = Scale * weights[atom];
        return this with { Weights = scaled };
    }
}
