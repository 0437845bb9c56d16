namespace PatchRestore;

/// <summary>A picture that is read a part at a time, so that restoring a small part of a large photo costs little.</summary>
public interface IImageSource
{
    /// <summary>The number of columns.</summary>
    int Width { get; }

    /// <summary>The number of rows.</summary>
    int Height { get; }

    /// <summary>
    /// Returns a fresh copy of a region that lies inside the picture, always with the same channels. Several threads may call
    /// this at once.
    /// </summary>
    Raster Read(Region region);
}
