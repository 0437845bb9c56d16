namespace PatchRestore.Numerics.Simd;

/// <summary>
/// One register of floats. Each hot loop is written once against this, and compiled for the widest register of the machine.
/// </summary>
internal unsafe interface ILanes<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    static abstract V Of(float value);

    static abstract V Load(float* source);

    /// <summary>a b + c, fused where the machine can.</summary>
    static abstract V MultiplyAdd(V a, V b, V c);

    /// <summary>
    /// this += a b. Written in place, the sum keeps its register; as a return value it is copied in every turn of a loop.
    /// </summary>
    void Accumulate(V a, V b);

    /// <summary>Bit i is set where |values[i]| exceeds limits[i].</summary>
    static abstract ulong Exceeding(V values, V limits);

    /// <summary>Each value held between minus and plus its limit.</summary>
    static abstract V Clamp(V values, V limits);

    static abstract V Max(V a, V b);

    static abstract V Abs(V values);

    static abstract V SquareRoot(V values);

    /// <summary>The values where a is less than b, and elsewhere 0.</summary>
    static abstract V WhereLess(V a, V b, V values);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    void Store(float* destination);

    float Sum();
}
