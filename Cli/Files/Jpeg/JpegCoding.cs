namespace PatchRestore.Cli;

/// <summary>How a grey or YCbCr JPEG was quantised and subsampled.</summary>
/// <param name="Steps">For each component, the 64 quantisation steps of at most 255, row by row.</param>
/// <param name="Across">The luma samples across one chroma sample.</param>
/// <param name="Down">Those down it.</param>
internal sealed record JpegCoding(int[][] Steps, int Across, int Down)
{
    public const int Side = 8,
        BlockSize = Side * Side;

    /// <summary>The positions in a block in the order of the file: to and fro along the diagonals.</summary>
    public static readonly int[] Zigzag =
    [
        .. Enumerable
            .Range(0, BlockSize)
            .OrderBy(at => at / Side + at % Side)
            .ThenBy(at => (at / Side + at % Side) % 2 == 1 ? at : -at),
    ];

    /// <summary>Null for other colours, or a subsampling that is not of both chroma components alike.</summary>
    public static JpegCoding? Of(JpegSegments segments)
    {
        int[]?[] tables = new int[16][];
        byte[] frame = [];
        bool isRgb = false;
        foreach (
            (byte marker, ArraySegment<byte> payload) in segments.All.TakeWhile(part => part.Marker != JpegSegments.StartOfScan)
        )
        {
            if (marker == JpegSegments.QuantisationTables)
                ReadTables(payload, tables);
            else if (JpegSegments.IsFrame(marker))
                frame = [.. payload];
            else if (payload.AsSpan().StartsWith("Adobe"u8) && payload.Count >= 12)
                isRgb = payload[11] == 0;
        }

        // After the depth, the size and the count, each component has an id, its sampling and its table.
        int[]? Table(byte index) => index < 4 && tables[index] is { } steps && !steps.Contains(0) ? steps : null;
        return frame switch
        {
            [8, _, _, _, _, 1, _, _, byte grey] when Table(grey) is { } steps => new JpegCoding([steps], 1, 1),
            [8, _, _, _, _, 3, not (byte)'R', byte luma, byte y, _, byte chroma, byte blue, _, byte other, byte red]
                when !isRgb
                    && chroma == other
                    && (Table(y), Table(blue), Table(red)) is ({ } first, { } second, { } third)
                    && (Ratio(luma >> 4, chroma >> 4), Ratio(luma & 15, chroma & 15)) is ( > 0 and var across, > 0 and var down)
                    && across * down <= 8 => new JpegCoding([first, second, third], across, down),
            _ => null,
        };

        static int Ratio(int luma, int chroma) => luma <= 4 && chroma > 0 && luma % chroma == 0 ? luma / chroma : 0;
    }

    private static void ReadTables(ReadOnlySpan<byte> bytes, int[]?[] tables)
    {
        while (
            bytes is [byte header, .. var rest] && (header >> 4) + 1 is 1 or 2 && rest.Length >= BlockSize * ((header >> 4) + 1)
        )
        {
            bool isWide = header >> 4 == 1;
            int[] steps = tables[header & 15] = new int[BlockSize];
            for (int i = 0; i < BlockSize; i++)
                steps[Zigzag[i]] = isWide ? Math.Min(rest[2 * i] << 8 | rest[2 * i + 1], byte.MaxValue) : rest[i];
            bytes = rest[(isWide ? 2 * BlockSize : BlockSize)..];
        }
    }
}
