using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>One complex number per lane.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct ComplexLanes<V>(V real, V imaginary)
    where V : unmanaged, ILanes<V>
{
    public readonly V Real = real;
    public readonly V Imaginary = imaginary;

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<V> operator +(ComplexLanes<V> a, ComplexLanes<V> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<V> operator -(ComplexLanes<V> a, ComplexLanes<V> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<V> operator *(ComplexLanes<V> a, V factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(Compile.Inline)]
    public ComplexLanes<V> Turned(V cosine, V sine) =>
        new(Real * cosine - Imaginary * sine, V.MultiplyAdd(Real, sine, Imaginary * cosine));

    /// <summary>this + factor other</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<V> Plus(V factor, ComplexLanes<V> other) =>
        new(V.MultiplyAdd(factor, other.Real, Real), V.MultiplyAdd(factor, other.Imaginary, Imaginary));

    /// <summary>this + i other</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<V> PlusI(ComplexLanes<V> other) => new(Real - other.Imaginary, Imaginary + other.Real);

    /// <summary>this - i other</summary>
    [MethodImpl(Compile.Inline)]
    public ComplexLanes<V> MinusI(ComplexLanes<V> other) => new(Real + other.Imaginary, Imaginary - other.Real);
}
