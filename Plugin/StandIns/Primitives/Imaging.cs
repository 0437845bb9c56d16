using System.Runtime.InteropServices;

namespace PaintDotNet.Imaging;

// The plugin reads pixels as bytes, so the colours need only their sizes.
[StructLayout(LayoutKind.Sequential, Size = 4)]
public struct ColorBgra32;

[StructLayout(LayoutKind.Sequential, Size = 1)]
public struct ColorAlpha8;

public readonly struct PixelFormat
{
    internal Guid Id { get; init; }
}

public static class PixelFormats
{
    public static PixelFormat Bgra32 { get; } = new() { Id = Guid.NewGuid() };
}
