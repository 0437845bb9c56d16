namespace PaintDotNet.Imaging;

// The plugin reads pixels as bytes, so the colours need no members.
public struct ColorBgra32;

public struct ColorAlpha8;

public readonly struct PixelFormat
{
    internal string? Name { get; init; }
}

public static class PixelFormats
{
    public static PixelFormat Bgra32 => new() { Name = nameof(Bgra32) };
}
