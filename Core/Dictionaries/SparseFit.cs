using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dictionaries;

/// <summary>
/// The products of dictionary learning that have the sparse codes Y as a factor: residuals = X - Y D and, where the sums are
/// given, codeGram += Y'Y and correlation += Y'X. Only codeGram's upper triangle is valid. Samples, codes and atoms are rows.
/// </summary>
internal readonly unsafe ref struct SparseFit(
    MatrixView samples,
    MatrixView codes,
    Matrix atoms,
    MatrixView residuals,
    Matrix? codeGram = null,
    Matrix? correlation = null
) : ISimdLoop
{
    private readonly MatrixView samples = samples,
        codes = codes,
        residuals = residuals;

    [MethodImpl(Compile.Hot)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int length = Registers.Padded(atoms.Columns),
            atomCount = Registers.Padded(atoms.Rows);
        ushort* used = stackalloc ushort[atomCount];
        fixed (
            float* allSamples = &samples.Origin,
                allCodes = &codes.Origin,
                allAtoms = atoms.All,
                allResiduals = &residuals.Origin
        )
        fixed (
            float* gram = codeGram is null ? default : codeGram.All,
                cross = correlation is null ? default : correlation.All
        )
        {
            for (nint row = 0; row < samples.Rows; row++)
            {
                float* sample = allSamples + row * samples.RowStep,
                    code = allCodes + row * codes.RowStep;
                float* residual = allResiduals + row * residuals.RowStep;
                int count = SparseRows.Find<V>(code, atomCount, used);
                SparseRows.Multiply<V>(code, used, count, allAtoms, atoms.Stride, length, residual);
                for (int at = 0; at < length; at += V.Count)
                    (V.Load(sample + at) - V.Load(residual + at)).Store(residual + at);

                for (int i = 0; gram is not null && i < count; i++)
                {
                    int atom = used[i],
                        start = atom & -V.Count;
                    float factor = code[atom];
                    float* gramRow = gram + atom * codeGram!.Stride;
                    AddScaled<V>(factor, sample, length, cross + atom * correlation!.Stride);
                    if (count * V.Count > atomCount)
                        AddScaled<V>(factor, code + start, atomCount - start, gramRow + start);
                    else
                        for (int j = i; j < count; j++)
                            gramRow[used[j]] += factor * code[used[j]];
                }
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddScaled<V>(float factor, float* row, int length, float* sum)
        where V : unmanaged, ILanes<V>
    {
        for (int at = 0; at < length; at += V.Count)
            V.MultiplyAdd(V.Of(factor), V.Load(row + at), V.Load(sum + at)).Store(sum + at);
    }
}
