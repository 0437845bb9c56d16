using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Simd;

/// <summary>NEON and SSE.</summary>
internal unsafe struct Lanes128(Vector128<float> lanes) : ILanes<Lanes128>
{
    private Vector128<float> lanes = lanes;

    public static int Count => 4;

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Of(float value) => new(Vector128.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static ulong Exceeding(Lanes128 values, Lanes128 limits) =>
        Vector128.GreaterThan(Vector128.Abs(values.lanes), limits.lanes).ExtractMostSignificantBits();

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Clamp(Lanes128 values, Lanes128 limits) =>
        new(Vector128.ClampNative(values.lanes, -limits.lanes, limits.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 Abs(Lanes128 values) => new(Vector128.Abs(values.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 SquareRoot(Lanes128 values) => new(Vector128.Sqrt(values.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes128 WhereLess(Lanes128 a, Lanes128 b, Lanes128 values) =>
        new(Vector128.LessThan(a.lanes, b.lanes) & values.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.lanes + b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.lanes - b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.lanes * b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.lanes / b.lanes);

    [MethodImpl(Compile.Inline)]
    public void Accumulate(Lanes128 a, Lanes128 b) => lanes = Vector128.MultiplyAddEstimate(a.lanes, b.lanes, lanes);

    [MethodImpl(Compile.Inline)]
    public readonly void Store(float* destination) => lanes.Store(destination);

    [MethodImpl(Compile.Inline)]
    public readonly float Sum() => Vector128.Sum(lanes);
}
