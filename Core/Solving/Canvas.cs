using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Solving;

/// <summary>The pixels that one solve works on: a part of the photo, with a rim that may reach beyond the frame.</summary>
internal sealed class Canvas
{
    /// <param name="photo">The picture.</param>
    /// <param name="place">Where the canvas lies in it.</param>
    /// <param name="seen">The part to read. The rest is unknown, as are transparent pixels.</param>
    /// <param name="hole">More unknown pixels.</param>
    /// <param name="workspace">Where the canvas, and all that is made from it, lives.</param>
    [MethodImpl(Compile.Hot)]
    public Canvas(IImageSource photo, Region place, Region seen, Mask? hole = null, Workspace? workspace = null)
    {
        (Place, Seen, Wanted, Original) = (place, seen, seen, photo.Read(seen));
        Known = new Matrix(place.Height, place.Width, workspace);
        Colours = new Planes([.. Enumerable.Range(0, Original.Channels).Select(_ => Known.Blank())], ColourSpace.Rgb);
        Region inner = seen.Within(place);
        for (int channel = 0; channel < Colours.Length; channel++)
            for (int y = 0; y < seen.Height; y++)
                Original.Plane(channel).Slice(y * seen.Width, seen.Width).CopyTo(Colours[channel].Row(inner.Y + y)[inner.X..]);

        ReadOnlySpan<float> alpha = Original.Alpha;
        for (int y = 0; y < seen.Height; y++)
        {
            Span<float> known = Known.Row(inner.Y + y).Slice(inner.X, seen.Width);
            for (int x = 0; x < known.Length; x++)
                known[x] = (alpha.IsEmpty || alpha[y * seen.Width + x] > 0) && hole?[seen.X + x, seen.Y + y] != true ? 1 : 0;
        }
    }

    public Region Place { get; }

    public Region Seen { get; }

    /// <summary>The part of what is seen whose result will be kept. A last stage may skip the rest.</summary>
    public Region Wanted { get; init; }

    /// <summary>The pixels of <see cref="Seen"/>, as they were read.</summary>
    public Raster Original { get; }

    /// <summary>In RGB at first. Run <see cref="SmoothFill"/> before reading an unknown pixel.</summary>
    public Planes Colours { get; }

    /// <summary>1 where a pixel is known, else 0.</summary>
    public Matrix Known { get; }

    /// <summary>Multiplies the colours.</summary>
    public void Amplify(float gain) => Colours.Scale(gain);

    /// <summary>Runs a step, and then lets later ones reuse the memory of all that it has made from the canvas.</summary>
    public void WithScratchMemory(Action step) => (Known.Workspace ?? new()).WithScratchMemory(step);

    /// <summary>Writes a region of the photo into a matrix the size of the canvas.</summary>
    public void Paste(Matrix part, Region region, Matrix matrix) => matrix.Paste(part, region.Y - Place.Y, region.X - Place.X);

    /// <summary>A region of the photo, cut from a matrix the size of the canvas.</summary>
    public Matrix Cut(Matrix matrix, Region region) =>
        matrix.Crop(region.Y - Place.Y, region.X - Place.X, region.Height, region.Width);

    public Planes Cut(Planes planes, Region region) => planes.Map(channel => Cut(channel, region));

    public Matrix[] Cut(Matrix[] channels, Region region) => Array.ConvertAll(channels, channel => Cut(channel, region));

    /// <summary>The corners of the patches of some partitions.</summary>
    public int[][] Corners(Partition[] partitions, Matrix? needed = null) =>
        Array.ConvertAll(partitions, partition => partition.Corners(Known, Place, needed));
}
