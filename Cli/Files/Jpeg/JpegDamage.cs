using NetVips;

namespace PatchRestore.Cli;

/// <summary>Notices a JPEG that decodes, but to garbage in places.</summary>
internal static class JpegDamage
{
    private const int LookAhead = 24; // Bytes: more than the decoder ever reads ahead.

    /// <param name="file">The whole file.</param>
    /// <param name="decode">Decodes a stream, and gives up at the stated kind of fault.</param>
    public static Photo Decode(byte[] file, Func<Stream, Enums.FailOn, Photo> decode)
    {
        var segments = new JpegSegments(file);
        using WatchedStream stream = Prepare(file, segments);
        try
        {
            Photo photo = decode(stream, Enums.FailOn.Warning);
            photo.Metadata.Damage = stream.Verdict;
            return photo;
        }
        catch (VipsException) when (Obstacle(segments) is { } obstacle)
        {
            throw new RestoreException($"The JPEG file {obstacle}, which cannot be read. Save it as TIFF or PNG.");
        }
        catch (VipsException warning)
        {
            Photo photo = decode(new MemoryStream(file), Enums.FailOn.Error);
            photo.Metadata.Damage = Vips.Cause(warning).Split(": ")[^1];
            Vips.ForgetErrors();
            return photo;
        }
    }

    /// <summary>What keeps libvips from reading a sound file, by the marker and the depth of its frame.</summary>
    private static string? Obstacle(JpegSegments segments) =>
        segments.All.Find(segment => JpegSegments.IsFrame(segment.Marker) || segment.Marker == 0xF7) switch
        {
            (0xC3 or 0xCB or 0xF7, _) => "is lossless JPEG",
            (0xC5 or 0xC6 or 0xC7 or 0xCD or 0xCE or 0xCF, _) => "is hierarchical",
            (_, [12, ..]) => "has 12-bit samples",
            _ => null,
        };

    /// <summary>The file without the harmless quirks of some cameras' headers, so that any warning means damage.</summary>
    private static WatchedStream Prepare(byte[] file, JpegSegments segments)
    {
        int firstScan = segments.All.FindIndex(segment => segment.Marker == JpegSegments.StartOfScan);
        if (firstScan < 0 || segments.End is not { } end)
            return new WatchedStream(file);
        bool isOnePass =
            segments.All.Exists(segment => segment.Marker == JpegSegments.BaselineFrame) && firstScan == segments.All.Count - 1;

        // The quirks are stray bytes between segments, an unknown version of JFIF, and zeros for a scan's range.
        using var header = new MemoryStream();
        header.Write(file, 0, 2);
        foreach ((byte marker, ArraySegment<byte> payload) in segments.All.Take(firstScan + 1))
        {
            byte[] data = [.. payload];
            if (marker == JpegSegments.App0 && data.Length > 5 && data.AsSpan().StartsWith("JFIF\0"u8))
                data[5] = 1;
            if (marker == JpegSegments.StartOfScan && isOnePass && data is [.., 0, 0, 0])
                data[^2] = JpegCoding.BlockSize - 1;
            JpegSegments.Write(header, marker, data);
        }

        ArraySegment<byte> scan = segments.All[firstScan].Payload;
        ReadOnlySpan<byte> coded = file.AsSpan((scan.Offset + scan.Count)..(end - 2));
        byte[] bytes = [.. header.ToArray(), .. coded, .. new byte[isOnePass ? 2 * LookAhead : 0], 0xFF, JpegSegments.EndOfImage];
        long unpadded = header.Length + coded.LastIndexOfAnyExcept((byte)0, (byte)0xFF);
        return isOnePass ? new(bytes, unpadded - LookAhead, header.Length + coded.Length + LookAhead) : new WatchedStream(bytes);
    }

    /// <summary>
    /// libvips stops at the last row, and so misses that garbled data gave a few blocks too many or too few. How far it reads
    /// tells: at least to the end of the data, and at most a little into the zeros that were put after it.
    /// </summary>
    private sealed class WatchedStream(byte[] bytes, long least = 0, long most = int.MaxValue) : MemoryStream(bytes)
    {
        private long furthest;

        public string? Verdict =>
            furthest <= least ? "the picture ends before its data does"
            : furthest > most ? "its data ends before the picture does"
            : null;

        // A read stops at each of the two marks. In a derived stream, spans are read through this overload too.
        public override int Read(byte[] buffer, int offset, int count)
        {
            long stop = Position < least ? least : most;
            int read = base.Read(buffer, offset, Position < stop ? (int)Math.Min(stop - Position, count) : count);
            furthest = Math.Max(furthest, Position);
            return read;
        }
    }
}
