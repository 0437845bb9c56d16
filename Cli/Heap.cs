namespace PatchRestore.Cli;

internal static class Heap
{
    /// <summary>Collects all garbage, and gives its memory back to the system.</summary>
    public static void Shrink() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
