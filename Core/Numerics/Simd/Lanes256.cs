using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Simd;

/// <summary>AVX2.</summary>
internal unsafe struct Lanes256(Vector256<float> lanes) : ILanes<Lanes256>
{
    private Vector256<float> lanes = lanes;

    public static int Count => 8;

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Of(float value) => new(Vector256.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static ulong Exceeding(Lanes256 values, Lanes256 limits) =>
        Vector256.GreaterThan(Vector256.Abs(values.lanes), limits.lanes).ExtractMostSignificantBits();

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Clamp(Lanes256 values, Lanes256 limits) =>
        new(Vector256.ClampNative(values.lanes, -limits.lanes, limits.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 Abs(Lanes256 values) => new(Vector256.Abs(values.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 SquareRoot(Lanes256 values) => new(Vector256.Sqrt(values.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes256 WhereLess(Lanes256 a, Lanes256 b, Lanes256 values) =>
        new(Vector256.LessThan(a.lanes, b.lanes) & values.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.lanes + b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.lanes - b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.lanes * b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.lanes / b.lanes);

    [MethodImpl(Compile.Inline)]
    public void Accumulate(Lanes256 a, Lanes256 b) => lanes = Vector256.MultiplyAddEstimate(a.lanes, b.lanes, lanes);

    [MethodImpl(Compile.Inline)]
    public readonly void Store(float* destination) => lanes.Store(destination);

    [MethodImpl(Compile.Inline)]
    public readonly float Sum() => Vector256.Sum(lanes);
}
