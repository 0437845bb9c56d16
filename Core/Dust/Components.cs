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

    /// <summary>Each connected component of one label other than 0. The labels, row by row, are used up.</summary>
    [MethodImpl(Compile.Hot)]
    public static List<(byte Label, List<(int X, int Y)> Cells)> Of(Span<byte> labels, int width)
    {
        List<(byte, List<(int X, int Y)>)> components = [];
        int height = labels.Length / width;
        for (int at = 0, skipped; (skipped = labels[at..].IndexOfAnyExcept((byte)0)) >= 0;)
        {
            at += skipped;
            (byte label, labels[at]) = (labels[at], 0);
            List<(int X, int Y)> cells = [(at % width, at / width)];
            for (int next = 0; next < cells.Count; next++)
            {
                for (int y = Math.Max(0, cells[next].Y - 1); y <= Math.Min(height - 1, cells[next].Y + 1); y++)
                {
                    for (int x = Math.Max(0, cells[next].X - 1); x <= Math.Min(width - 1, cells[next].X + 1); x++)
                    {
                        if (labels[y * width + x] != label)
                            continue;
                        labels[y * width + x] = 0;
                        cells.Add((x, y));
                    }
                }
            }
            components.Add((label, cells));
        }
        return components;
    }
}
