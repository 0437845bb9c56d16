using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>Connected-component labelling, in which pixels that touch at a corner belong together.</summary>
internal static class Components
{
    /// <summary>The number of separate marks.</summary>
    public static int Count(Mask marks) =>
        marks.Parts().Sum(part =>
        {
            byte[] labels = new byte[part.Area];
            for (int y = part.Y, at = 0; y < part.Bottom; y++)
                for (int x = part.X; x < part.Right; x++)
                    labels[at++] = marks[x, y] ? (byte)1 : default;
            return Of(labels, part.Width).Count;
        });

    public static Region Bounds(IEnumerable<(int X, int Y)> cells) =>
        cells.Select(cell => new Region(cell.X, cell.Y, 1, 1)).Aggregate((bounds, cell) => bounds.Union(cell));

    /// <summary>Each connected component of one label, with the values of its cells.</summary>
    /// <param name="values">Row by row, and 0 where there is nothing. They are used up.</param>
    /// <param name="width">The length of a row.</param>
    /// <param name="labelBits">The bits of a value that are its label.</param>
    [MethodImpl(Compile.Hot)]
    public static List<(List<(int X, int Y)> Cells, List<byte> Values)> Of(Span<byte> values, int width, byte labelBits = 0xFF)
    {
        List<(List<(int X, int Y)>, List<byte>)> components = [];
        int height = values.Length / width;
        for (int at = 0, skipped; (skipped = values[at..].IndexOfAnyExcept((byte)0)) >= 0;)
        {
            at += skipped;
            (List<(int X, int Y)> cells, List<byte> own) = ([(at % width, at / width)], [values[at]]);
            values[at] = 0;
            for (int next = 0; next < cells.Count; next++)
            {
                for (int y = Math.Max(0, cells[next].Y - 1); y <= Math.Min(height - 1, cells[next].Y + 1); y++)
                {
                    for (int x = Math.Max(0, cells[next].X - 1); x <= Math.Min(width - 1, cells[next].X + 1); x++)
                    {
                        ref byte value = ref values[y * width + x];
                        if (value == 0 || ((value ^ own[0]) & labelBits) != 0)
                            continue;
                        cells.Add((x, y));
                        own.Add(value);
                        value = 0;
                    }
                }
            }
            components.Add((cells, own));
        }
        return components;
    }
}
