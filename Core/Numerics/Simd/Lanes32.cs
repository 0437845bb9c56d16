namespace PatchRestore.Numerics.Simd;

/// <summary>A single float, for machines without vector instructions.</summary>
internal unsafe struct Lanes32(float lane) : ILanes<Lanes32>
{
    private float lane = lane;

    public static int Count => 1;

    public static Lanes32 Of(float value) => new(value);

    public static Lanes32 Load(float* source) => new(*source);

    public static Lanes32 MultiplyAdd(Lanes32 a, Lanes32 b, Lanes32 c) => new(a.lane * b.lane + c.lane);

    public static ulong Exceeding(Lanes32 values, Lanes32 limits) => Math.Abs(values.lane) > limits.lane ? 1UL : 0;

    public static Lanes32 Clamp(Lanes32 values, Lanes32 limits) => new(Math.Clamp(values.lane, -limits.lane, limits.lane));

    public static Lanes32 Max(Lanes32 a, Lanes32 b) => new(Math.Max(a.lane, b.lane));

    public static Lanes32 Abs(Lanes32 values) => new(Math.Abs(values.lane));

    public static Lanes32 SquareRoot(Lanes32 values) => new(MathF.Sqrt(values.lane));

    public static Lanes32 WhereLess(Lanes32 a, Lanes32 b, Lanes32 values) => a.lane < b.lane ? values : default;

    public static Lanes32 operator +(Lanes32 a, Lanes32 b) => new(a.lane + b.lane);

    public static Lanes32 operator -(Lanes32 a, Lanes32 b) => new(a.lane - b.lane);

    public static Lanes32 operator *(Lanes32 a, Lanes32 b) => new(a.lane * b.lane);

    public static Lanes32 operator /(Lanes32 a, Lanes32 b) => new(a.lane / b.lane);

    public void Accumulate(Lanes32 a, Lanes32 b) => lane += a.lane * b.lane;

    public readonly void Store(float* destination) => *destination = lane;

    public readonly float Sum() => lane;
}
