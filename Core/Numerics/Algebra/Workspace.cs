using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Algebra;

/// <summary>
/// Memory that one tile after another reuses. Left to the collector, a tile's tens of megabytes go back to the system and are
/// faulted in again, which costs a fifth of the time.
/// </summary>
internal sealed unsafe class Workspace
{
    private const int ChunkLength = 1 << 21;

    private readonly Lock gate = new();
    private readonly List<(float[] Floats, int Used)> chunks = [];

    /// <summary>In floats.</summary>
    public long Capacity { get; private set; }

    /// <summary>New pinned zeros that start on a cache line, with a register's worth of slack after them.</summary>
    public static (float[] Floats, int Start) Allocate(int length)
    {
        float[] floats = GC.AllocateArray<float>(checked(length + 3 * Registers.Widest), pinned: true);
        return (floats, FirstAligned(floats));
    }

    /// <summary>As <see cref="Allocate"/>, for a padded length, but valid only until <see cref="Reset"/>.</summary>
    public (float[] Floats, int Start) Take(int length, bool isCleared)
    {
        (float[] floats, int start) = Reserve(length);
        if (isCleared)
            floats.AsSpan(start, length).Clear();
        return (floats, start);
    }

    public void Reset()
    {
        foreach (ref (float[] Floats, int Used) chunk in CollectionsMarshal.AsSpan(chunks))
            chunk.Used = FirstAligned(chunk.Floats);
    }

    /// <summary>Runs a step, and takes back whatever it has taken. Nothing else may use the workspace meanwhile.</summary>
    public void WithScratchMemory(Action step)
    {
        int[] used = [.. chunks.Select(chunk => chunk.Used)];
        step();
        Reset();
        for (int index = 0; index < used.Length; index++)
            chunks[index] = (chunks[index].Floats, used[index]);
    }

    private static int FirstAligned(float[] floats) =>
        -(int)((nuint)Unsafe.AsPointer(ref floats[0]) / sizeof(float) % Registers.Widest) & (Registers.Widest - 1);

    private (float[] Floats, int Start) Reserve(int length)
    {
        lock (gate)
        {
            int index = 0;
            while (index < chunks.Count && chunks[index].Used + length + 2 * Registers.Widest > chunks[index].Floats.Length)
                index++;
            if (index == chunks.Count)
            {
                // An eighth more lets the next tile fit even if it is a little larger.
                chunks.Add(Allocate(Math.Max(ChunkLength, length + length / 8)));
                Capacity += chunks[index].Floats.Length;
            }
            (float[] floats, int start) = chunks[index];
            chunks[index] = (floats, start + length);
            return (floats, start);
        }
    }
}
