namespace PatchRestore.Numerics.Simd;

/// <summary>A choice that is passed as a type, so that a hot loop is compiled for each answer, without the test.</summary>
internal interface IFlag
{
    static abstract bool IsSet { get; }
}

internal readonly struct Yes : IFlag
{
    public static bool IsSet => true;
}

internal readonly struct No : IFlag
{
    public static bool IsSet => false;
}
