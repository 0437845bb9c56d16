using PatchRestore.Tiling;

namespace PatchRestore.Restoring;

/// <summary>What a stage has decided to do.</summary>
/// <param name="Plan">The work.</param>
/// <param name="Deed">Its part of the report's sentence, such as "reduced grain".</param>
internal sealed record Treatment(IPlan Plan, string Deed);
