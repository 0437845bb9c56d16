using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace PatchRestore.Cli;

/// <summary>Reads the three kinds of text chunk of one file, and makes new ones.</summary>
internal sealed class PngText
{
    // A few kilobytes can inflate to gigabytes.
    private int budget = 64 << 20;

    public static string KeywordOf(byte[] chunk) =>
        Encoding.Latin1.GetString([.. chunk.Take(79).TakeWhile(letter => letter != 0)]);

    /// <summary>An iTXt chunk's data, without compression or a language.</summary>
    public static byte[] International(string keyword, ReadOnlySpan<byte> utf8) =>
        [.. Encoding.Latin1.GetBytes(keyword), 0, 0, 0, 0, 0, .. utf8];

    /// <summary>A tEXt chunk's data in ImageMagick's convention for blocks: a name, a length, and hexadecimal lines.</summary>
    public static byte[] RawProfile(string kind, byte[] block) =>
        Encoding.ASCII.GetBytes(
            $"Raw profile type {kind}\0\n{kind}\n{block.Length,8}\n"
                + string.Concat(block.Chunk(36).Select(line => Convert.ToHexStringLower(line) + "\n"))
        );

    /// <summary>The block in such a text, or null if it is damaged. Some programs leave litter beyond its length.</summary>
    public static byte[]? FromRawProfile(byte[] text)
    {
        if (Encoding.ASCII.GetString(text).Split('\n', 4) is not [_, _, string size, string lines])
            return null;
        string digits = string.Concat(lines.Where(letter => letter > ' ').TakeWhile(char.IsAsciiHexDigit));
        bool isWhole = uint.TryParse(size, out uint length) && digits.Length / 2 >= length;
        return isWhole ? Convert.FromHexString(digits[..(2 * (int)length)]) : null;
    }

    /// <summary>The text as UTF-8, or null if it is damaged or too large.</summary>
    public byte[]? Read(string name, byte[] chunk)
    {
        ReadOnlySpan<byte> rest = AfterZero(chunk);
        if (name == "iTXt")
        {
            // A flag and a method of compression, then a language and a translated keyword.
            ReadOnlySpan<byte> text = rest.Length < 2 ? [] : AfterZero(AfterZero(rest[2..]));
            return rest is [0, ..] ? text.ToArray() : Inflate(text);
        }
        byte[]? latin = name == "tEXt" ? rest.ToArray() : Inflate(rest[Math.Min(1, rest.Length)..]);

        // These two kinds should hold Latin-1, but many programs put UTF-8 into them.
        return latin is null || Utf8.IsValid(latin) ? latin : Encoding.Convert(Encoding.Latin1, Encoding.UTF8, latin);
    }

    private static ReadOnlySpan<byte> AfterZero(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf((byte)0) is >= 0 and var zero ? bytes[(zero + 1)..] : [];

    private byte[]? Inflate(ReadOnlySpan<byte> deflated)
    {
        using var inflater = new ZLibStream(new MemoryStream(deflated.ToArray()), CompressionMode.Decompress);
        using var text = new MemoryStream();
        Span<byte> buffer = stackalloc byte[4096];
        try
        {
            for (int count; budget > 0 && (count = inflater.Read(buffer)) > 0; budget -= count)
                text.Write(buffer[..count]);
            return budget > 0 ? text.ToArray() : null;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            return null;
        }
    }
}
