namespace PatchRestore.Execution;

internal static class Heap
{
    /// <summary>Unasked, the collector waits until the heap has doubled, and then keeps what it has freed.</summary>
    public static void Shrink() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
