using System.Drawing;

namespace PaintDotNet;

public sealed class ImageResource
{
    private ImageResource(object picture) => Picture = picture;

    internal object Picture { get; }

    public static ImageResource FromImage(Image image) => new(image);
}
