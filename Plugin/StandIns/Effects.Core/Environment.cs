using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PaintDotNet.Effects;

public interface IEffectEnvironment
{
    internal IEffectInputBitmap<ColorBgra32> Source { get; }
}

public interface IBitmapEffectEnvironment : IEffectEnvironment
{
    IBitmapEffectDocumentInfo Document { get; }

    IBitmapEffectSelectionInfo Selection { get; }
}

public static class EffectEnvironmentExtensions
{
    public static IEffectInputBitmap<ColorBgra32> GetSourceBitmapBgra32(this IEffectEnvironment environment) =>
        environment.Source;
}

public interface IEffectDocumentInfo
{
    IColorContext ColorContext { get; }

    SizeInt32 Size { get; }

    internal IEffectInputBitmap<ColorBgra32> Flattened { get; }
}

public static class EffectDocumentInfoExtensions
{
    public static IEffectInputBitmap<ColorBgra32> GetBitmapBgra32(this IEffectDocumentInfo document) => document.Flattened;
}

public interface IBitmapEffectDocumentInfo : IEffectDocumentInfo;

public interface IEffectSelectionInfo
{
    IEffectInputBitmap<ColorAlpha8> MaskBitmap { get; }

    RectInt32 RenderBounds { get; }
}

public interface IBitmapEffectSelectionInfo : IEffectSelectionInfo;

public interface IEffectInputBitmap<TPixel> : IBitmapSource
    where TPixel : unmanaged
{
    IBitmapLock<TPixel> Lock(RectInt32 rect);
}
