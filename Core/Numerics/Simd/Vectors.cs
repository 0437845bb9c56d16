using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Simd;

/// <summary>
/// Element-by-element arithmetic on padded rows, destination last. Memory limits these loops, not the width of the register, so
/// they take the runtime's own.
/// </summary>
/// <remarks>
/// All spans of a call have one length, a multiple of <see cref="Registers.Widest"/>. A source may be the destination, but may
/// not overlap it otherwise. A breach throws <see cref="ArgumentException"/> on every machine, whatever its registers.
/// </remarks>
internal static class Vectors
{
    private const string Unpadded = "A span is not padded to whole registers.",
        DifferentLengths = "The spans differ in length.";

    /// <summary>result = a x + b y</summary>
    [MethodImpl(Compile.Hot)]
    public static void Combine(float a, ReadOnlySpan<float> x, float b, ReadOnlySpan<float> y, Span<float> result)
    {
        ReadOnlySpan<Vector<float>> xs = Source(x, result),
            ys = Source(y, result);
        Span<Vector<float>> results = Of(result);
        for (int i = 0; i < results.Length; i++)
            results[i] = a * xs[i] + b * ys[i];
    }

    /// <summary>result += a x</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddScaled(float a, ReadOnlySpan<float> x, Span<float> result) => Combine(a, x, 1, result, result);

    /// <summary>values *= a</summary>
    [MethodImpl(Compile.Inline)]
    public static void Scale(float a, Span<float> values) => Combine(a, values, 0, values, values);

    [MethodImpl(Compile.Hot)]
    public static void Multiply(ReadOnlySpan<float> x, ReadOnlySpan<float> y, Span<float> result)
    {
        ReadOnlySpan<Vector<float>> xs = Source(x, result),
            ys = Source(y, result);
        Span<Vector<float>> results = Of(result);
        for (int i = 0; i < results.Length; i++)
            results[i] = xs[i] * ys[i];
    }

    /// <summary>result[i] = a (x[i] + x[i + step] + ...), with a number of terms. Here x is the longer, and lies apart.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Sum(float a, ReadOnlySpan<float> x, int terms, int step, Span<float> result)
    {
        Require(x.Length >= result.Length + (terms - 1) * step && !x.Overlaps(result), "The terms are too short, or overlap.");
        Span<Vector<float>> results = Of(result);
        for (int i = 0; i < results.Length; i++)
        {
            Vector<float> sum = default;
            for (int term = 0, at = i * Vector<float>.Count; term < terms; term++, at += step)
                sum += Vector.LoadUnsafe(in MemoryMarshal.GetReference(x), (nuint)at);
            results[i] = a * sum;
        }
    }

    /// <summary>result += x^2</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddSquares(ReadOnlySpan<float> x, Span<float> result)
    {
        ReadOnlySpan<Vector<float>> xs = Source(x, result);
        Span<Vector<float>> results = Of(result);
        for (int i = 0; i < results.Length; i++)
            results[i] += xs[i] * xs[i];
    }

    /// <summary>values = 1 / (values + offset)</summary>
    [MethodImpl(Compile.Hot)]
    public static void Invert(float offset, Span<float> values)
    {
        foreach (ref Vector<float> value in Of(values))
            value = Vector<float>.One / (value + new Vector<float>(offset));
    }

    /// <summary>values /= sqrt(1 + |values| / knee), so that beyond the knee they grow only as their root.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Compress(float knee, Span<float> values)
    {
        foreach (ref Vector<float> value in Of(values))
            value /= Vector.SquareRoot(Vector<float>.One + Vector.Abs(value) * (1 / knee));
    }

    /// <summary>result = x + share (y - x)</summary>
    [MethodImpl(Compile.Hot)]
    public static void Blend(ReadOnlySpan<float> x, ReadOnlySpan<float> y, ReadOnlySpan<float> share, Span<float> result)
    {
        ReadOnlySpan<Vector<float>> xs = Source(x, result),
            ys = Source(y, result),
            shares = Source(share, result);
        Span<Vector<float>> results = Of(result);
        for (int i = 0; i < results.Length; i++)
            results[i] = (Vector<float>.One - shares[i]) * xs[i] + shares[i] * ys[i];
    }

    /// <summary>Moves each value towards zero by the threshold, and returns the sum of the new magnitudes.</summary>
    [MethodImpl(Compile.Hot)]
    public static float SoftThreshold(float threshold, Span<float> values)
    {
        Vector<float> limit = new(threshold),
            sum = default;
        foreach (ref Vector<float> value in Of(values))
        {
            value -= Vector.ClampNative(value, -limit, limit);
            sum += Vector.Abs(value);
        }
        return Vector.Sum(sum);
    }

    [MethodImpl(Compile.Hot)]
    public static double Dot(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        const int ExactEnough = 256; // Registers summed in single precision.
        Require(x.Length == y.Length, DifferentLengths);
        ReadOnlySpan<Vector<float>> xs = Of(x),
            ys = Of(y);
        double total = 0;
        for (int i = 0; i < xs.Length;)
        {
            Vector<float> sum = default;
            for (int end = Math.Min(xs.Length, i + ExactEnough); i < end; i++)
                sum += xs[i] * ys[i];
            total += Vector.Sum(sum);
        }
        return total;
    }

    /// <summary>The sum of squared differences of two runs of one length, which need no padding.</summary>
    [MethodImpl(Compile.Inline)]
    public static float SquaredDistance(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        Require(x.Length == y.Length, DifferentLengths);
        ReadOnlySpan<Vector<float>> xs = MemoryMarshal.Cast<float, Vector<float>>(x),
            ys = MemoryMarshal.Cast<float, Vector<float>>(y);
        Vector<float> sum = default;
        for (int i = 0; i < xs.Length; i++)
            sum += (xs[i] - ys[i]) * (xs[i] - ys[i]);
        float total = Vector.Sum(sum);
        for (int i = xs.Length * Vector<float>.Count; i < x.Length; i++)
            total += (x[i] - y[i]) * (x[i] - y[i]);
        return total;
    }

    [MethodImpl(Compile.Inline)]
    public static Span<Vector<float>> Of(Span<float> values)
    {
        Require(values.Length % Registers.Widest == 0, Unpadded);
        return MemoryMarshal.Cast<float, Vector<float>>(values);
    }

    [MethodImpl(Compile.Inline)]
    public static ReadOnlySpan<Vector<float>> Of(ReadOnlySpan<float> values)
    {
        Require(values.Length % Registers.Widest == 0, Unpadded);
        return MemoryMarshal.Cast<float, Vector<float>>(values);
    }

    [MethodImpl(Compile.Inline)]
    private static ReadOnlySpan<Vector<float>> Source(ReadOnlySpan<float> source, ReadOnlySpan<float> destination)
    {
        Require(source.Length == destination.Length, DifferentLengths);
        Require(source == destination || !source.Overlaps(destination), "A source overlaps the destination at an offset.");
        return MemoryMarshal.Cast<float, Vector<float>>(source);
    }

    [MethodImpl(Compile.Inline)]
    private static void Require(bool holds, string breach)
    {
        if (!holds)
            Throw(breach);

        static void Throw(string breach) => throw new ArgumentException(breach);
    }
}
