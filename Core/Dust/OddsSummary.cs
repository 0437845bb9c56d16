namespace PatchRestore.Dust;

/// <summary>The network's log odds over some pixels.</summary>
internal readonly record struct OddsSummary(int Count, float Mean, float Peak);
