using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Algebra;

/// <summary>Lists the set bits of a row, sixteen at a time, with no branch for the processor to guess at.</summary>
/// <param name="indices">Room for as many as the row has bits.</param>
[method: MethodImpl(Compile.Inline)]
internal unsafe ref struct IndexList(ushort* indices)
{
    /// <summary>For each byte, the places of its set bits, and then of the others.</summary>
    private static readonly Vector128<ushort>[] Places = [.. Enumerable.Range(0, 256).Select(PlacesOf)];

    private readonly ref Vector128<ushort> places = ref MemoryMarshal.GetArrayDataReference(Places);
    private Vector128<ushort> start;
    private nuint count;

    public readonly int Count => (int)count;

    [MethodImpl(Compile.Inline)]
    public void Add(ulong bits)
    {
        AddByte((nuint)bits & 0xFF);
        AddByte((nuint)bits >> 8);
    }

    private static Vector128<ushort> PlacesOf(int bits) =>
        Vector128.Create([.. Enumerable.Range(0, 8).OrderBy(place => ~bits >> place & 1).Select(place => (ushort)place)]);

    [MethodImpl(Compile.Inline)]
    private void AddByte(nuint bits)
    {
        (Unsafe.Add(ref places, bits) + start).Store(indices + count);
        count += (uint)BitOperations.PopCount(bits);
        start += Vector128.Create((ushort)8);
    }
}
