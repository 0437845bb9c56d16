namespace PatchRestore.Cli;

/// <summary>The application extensions of a GIF file, which libvips passes over.</summary>
internal static class GifFile
{
    public static void ReadMetadata(ReadOnlySpan<byte> file, PhotoMetadata metadata)
    {
        // XMP is stored as plain text, and ends in a ramp of bytes that lets a decoder skip it.
        if (Extension(file, "XMP DataXMP"u8) is [_, ..] xmp && xmp.IndexOf([(byte)1, (byte)0xFF, (byte)0xFE]) is > 0 and var end)
            metadata.Xmp = xmp[..end].ToArray();

        // Each part starts with its length, and an empty one ends them.
        List<byte> profile = [];
        ReadOnlySpan<byte> rest = Extension(file, "ICCRGBG1012"u8);
        for (; rest is [> 0 and var length, ..] && length < rest.Length; rest = rest[(1 + length)..])
            profile.AddRange(rest.Slice(1, length));
        metadata.IccProfile = profile is [] ? null : [.. profile];
    }

    private static ReadOnlySpan<byte> Extension(ReadOnlySpan<byte> file, ReadOnlySpan<byte> name) =>
        file.IndexOf([(byte)'!', (byte)0xFF, (byte)name.Length, .. name]) is >= 0 and var at
            ? file[(at + 3 + name.Length)..]
            : [];
}
