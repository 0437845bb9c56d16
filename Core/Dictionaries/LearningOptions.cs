namespace PatchRestore;

/// <summary>How a dictionary is learned. The defaults are the paper's.</summary>
public sealed record LearningOptions
{
    /// <summary>The number of atoms, besides the constant one.</summary>
    public int Atoms { get; init; } = 256;

    /// <summary>The number of patches to draw, shared equally among the photos.</summary>
    public int Patches { get; init; } = 20_000;

    /// <summary>The most iterations. Learning ends sooner once the objective has settled.</summary>
    public int Iterations { get; init; } = 1000;

    /// <summary>Decides the patches and the starting atoms.</summary>
    public int Seed { get; init; }

    internal void Check()
    {
        const int MostCodes = 1 << 28; // 1 GB in each of three matrices.
        if (Atoms < 1 || Atoms > Limits.Atoms)
            throw new RestoreException($"The number of atoms must be from 1 to {Limits.Atoms}.");
        if (Patches < Atoms || Patches > MostCodes / Math.Max(Atoms, 256))
            throw new RestoreException($"The number of patches must be from {Atoms} to {MostCodes / Math.Max(Atoms, 256)}.");
        if (Iterations < 1)
            throw new RestoreException("The number of iterations must be at least 1.");
    }
}
