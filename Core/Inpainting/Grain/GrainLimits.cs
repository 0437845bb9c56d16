using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Grain;

/// <summary>Tells grain from edges by size: detail that stands far above what is typical nearby belongs to an edge.</summary>
internal sealed class GrainLimits
{
    // In multiples of the typical size of the finest octave: where real detail, and a smooth fill's, is half grain and half edge.
    private const float LargestGrain = 9,
        LargestInFill = 2;

    /// <summary>Where this share of the pixels is perfectly plain, the detail is not grain but lettering or artwork.</summary>
    private const float PlainShare = 0.08f;

    private readonly Matrix typical;

    /// <param name="luma">The filled picture.</param>
    /// <param name="finest">Its finest octave.</param>
    /// <param name="known">1 where a pixel is known.</param>
    /// <param name="job">Where to run.</param>
    [MethodImpl(Compile.Hot)]
    public GrainLimits(Matrix luma, Matrix finest, Matrix known, Job job)
    {
        (Matrix logs, Matrix plain) = (luma.Blank(), luma.Blank());
        Octaves.LogSizes(finest, logs, job);
        for (int y = 1; y < luma.Rows; y++)
        {
            ReadOnlySpan<float> above = luma.Row(y - 1),
                row = luma.Row(y);
            for (int x = 1; x < row.Length; x++)
                plain[y, x] = row[x] == row[x - 1] && row[x] == above[x] && row[x] == above[x - 1] ? 1 : 0;
        }
        (typical, plain) = (Octaves.KnownMean(logs, known, [1, 2], job), Octaves.KnownMean(plain, known, [1, 2, 4], job));
        for (int y = 0; y < luma.Rows; y++)
        {
            for (int x = 0; x < luma.Stride; x += Vector<float>.Count)
            {
                Span<float> run = typical.Band(y, 1)[x..];
                Vector<float> grainy = Vector<float>.One - new Vector<float>(plain.Band(y, 1)[x..]) / PlainShare;
                (Vector.Exp(new Vector<float>(run)) * Vector.Max(grainy, Vector<float>.Zero)).CopyTo(run);
            }
        }
        SmoothFill.Apply([typical], known, job);
    }

    /// <summary>
    /// 1 where a fill's detail is faint, and 0 on its edges, which would hide the lack of grain beside them. The lanes are a
    /// pixel and those to its right.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public Vector<float> Openness(Vector<float> detail, int x, int y) => Below(LargestInFill * typical.Lanes(y, x), detail);

    /// <summary>The part of some detail that would be grain at those pixels.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector<float> GrainOf(Vector<float> detail, int x, int y) =>
        detail * Below(LargestGrain * typical.Lanes(y, x), detail);

    /// <summary>A soft step from 1 to 0.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector<float> Below(Vector<float> limit, Vector<float> detail)
    {
        Vector<float> size = detail / (limit + new Vector<float>(1e-6f));
        size *= size;
        return Vector<float>.One / (Vector<float>.One + size * size);
    }
}
