using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Simd;

/// <summary>AVX-512.</summary>
internal unsafe struct Lanes512(Vector512<float> lanes) : ILanes<Lanes512>
{
    private Vector512<float> lanes = lanes;

    public static int Count => 16;

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Of(float value) => new(Vector512.Create(value));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Compile.Inline)]
    public static ulong Exceeding(Lanes512 values, Lanes512 limits) =>
        Vector512.GreaterThan(Vector512.Abs(values.lanes), limits.lanes).ExtractMostSignificantBits();

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Clamp(Lanes512 values, Lanes512 limits) =>
        new(Vector512.ClampNative(values.lanes, -limits.lanes, limits.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 Abs(Lanes512 values) => new(Vector512.Abs(values.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 SquareRoot(Lanes512 values) => new(Vector512.Sqrt(values.lanes));

    [MethodImpl(Compile.Inline)]
    public static Lanes512 WhereLess(Lanes512 a, Lanes512 b, Lanes512 values) =>
        new(Vector512.LessThan(a.lanes, b.lanes) & values.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.lanes + b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.lanes - b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.lanes * b.lanes);

    [MethodImpl(Compile.Inline)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.lanes / b.lanes);

    [MethodImpl(Compile.Inline)]
    public void Accumulate(Lanes512 a, Lanes512 b) => lanes = Vector512.MultiplyAddEstimate(a.lanes, b.lanes, lanes);

    [MethodImpl(Compile.Inline)]
    public readonly void Store(float* destination) => lanes.Store(destination);

    [MethodImpl(Compile.Inline)]
    public readonly float Sum() => Vector512.Sum(lanes);
}
