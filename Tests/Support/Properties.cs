using CsCheck;

namespace PatchRestore.Tests;

internal static class Properties
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
    public static void Seeded<T>(this Gen<T> cases, int count, Action<T> check)
    {
        for (uint index = 0; index < count; index++)
            cases.Sample(check, seed: new PCG(index, 0x9E3779B97F4A7C15 * (index + 1)).ToString(), iter: 1, threads: 1);
    }
}
