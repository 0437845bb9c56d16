using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Solving.Similarity;

namespace PatchRestore.Deblurring.Estimation;

/// <summary>
/// What lies on a soft picture and was never blurred with it: the paper's texture, grain, or a scanner's stripes. It is all over
/// the photo, so it is taken to be those cosines of each block that are not far above their median.
/// </summary>
internal sealed class PrintSurface
{
    public const int Side = 16;

    private const int Stride = 4,
        Windows = 24;

    /// <summary>In medians. A cosine of this size is half the surface's, at a frequency that the blur has halved.</summary>
    private const float Limit = 6;

    /// <summary>Stripes make a cosine this many times its transpose.</summary>
    private const float Patterned = 3;

    /// <summary>A blur that passes less than this has left nothing of the picture.</summary>
    private const float LeastResponse = 0.03f;

    /// <summary>The orthonormal cosine transform, with a row for each frequency.</summary>
    private static readonly Matrix Cosines = Tabulate((frequency, at) =>
        MathF.Sqrt((frequency == 0 ? 1f : 2f) / Side) * float.CosPi(frequency * (at + 0.5f) / Side)
    );

    private static readonly Matrix Inverse = Cosines.Transposed();

    /// <summary>For each opponent colour, one over the size of each cosine that is half the surface's.</summary>
    private readonly Matrix[] scales;

    /// <param name="photo">The picture.</param>
    /// <param name="sigma">Of its blur, in pixels.</param>
    /// <param name="job">Where to run.</param>
    public PrintSurface(IImageSource photo, double sigma, Job job)
    {
        Canvas[] windows = new PhotoSample(photo, job, Windows).Windows;
        Array.ForEach(windows, window => window.Colours.ToOpponent());

        // The less of a frequency the blur has passed, the likelier it is the surface's, and the more deblurring would raise it.
        float Rise(int down, int across)
        {
            float response = (float)Math.Exp(-Math.Pow(Math.PI * sigma / Side, 2) * (down * down + across * across) / 2);
            return (1 - response) / Math.Max(response, LeastResponse);
        }
        Matrix[] medians = job.Map([.. Enumerable.Range(0, windows[0].Colours.Length)], channel => Medians(windows, channel));
        scales = Array.ConvertAll(medians, own =>
            Tabulate((down, across) => 1 / (Limit * Rise(down, across) * own[down, across] + 1e-7f))
        );

        // A pattern is one-sided, where noise and the scene are much alike across and down.
        IsPatterned = Enumerable.Range(Side / 4, Side - Side / 4).Any(frequency =>
            Math.Max(medians[0][0, frequency], medians[0][frequency, 0])
            > Patterned * Math.Min(medians[0][0, frequency], medians[0][frequency, 0]) + 1f / byte.MaxValue
        );
    }

    /// <summary>Whether it has stripes, which the finish would take for detail.</summary>
    public bool IsPatterned { get; }

    /// <summary>The surface of a canvas, in its R, G and B. Fills its unknown pixels in.</summary>
    public Planes Of(Canvas canvas, Job job)
    {
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        Planes picture = canvas.Colours.Clone().ToOpponent(),
            surface = picture.Blank();
        int[] columns = PatchSearch.Starts(canvas.Place.Width, canvas.Place.X, Side, Stride),
            rows = PatchSearch.Starts(canvas.Place.Height, canvas.Place.Y, Side, Stride);
        job.For(picture.Length, channel => AddBlocks(picture[channel], rows, columns, scales[channel], surface[channel]));
        return surface.ToRgb();
    }

    [MethodImpl(Compile.Hot)]
    private static void AddBlocks(Matrix picture, int[] rows, int[] columns, Matrix scale, Matrix surface)
    {
        const float Overlap = Side / Stride * (Side / Stride);
        Matrix block = new(Side, Side),
            strip = new(Side, picture.Columns),
            kept = strip.Blank(),
            half = block.Blank();
        Span<Vector<float>> cosines = Vectors.Of(block.All),
            scales = Vectors.Of(scale.All);
        foreach (int top in rows)
        {
            // The transform down is shared by a whole row of blocks.
            MatrixProduct.Set(Cosines.View, picture.View.Band(top, Side), strip.View);
            kept.All.Clear();
            foreach (int left in columns)
            {
                MatrixProduct.Set(strip.View.Block(0, left, Side, Side), Inverse.View, block.View);
                for (int i = 0; i < cosines.Length; i++)
                {
                    Vector<float> size = cosines[i] * scales[i];
                    cosines[i] /= Overlap * (Vector<float>.One + size * size * size * size);
                }
                MatrixProduct.Set(block.View, Cosines.View, half.View);
                for (int y = 0; y < Side; y++)
                    for (int x = 0; x < Side; x += Vector<float>.Count)
                        (kept.Lanes(y, left + x) + half.Lanes(y, x)).StoreUnsafe(ref kept[y, left + x]);
            }
            MatrixProduct.Add(Inverse.View, kept.View, surface.View.Band(top, Side));
        }
    }

    /// <summary>Of the size of each cosine, over the opaque blocks of some windows.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Medians(Canvas[] windows, int channel)
    {
        List<Matrix> blocks = [];
        var half = new Matrix(Side, Side);
        foreach (Canvas window in windows)
        {
            Matrix unknown = window.Known.Map(known => 1 - known);
            for (int top = 0; top + Side <= unknown.Rows; top += Side)
            {
                for (int left = 0; left + Side <= unknown.Columns; left += Side)
                {
                    if (unknown.HasAny(top, left, Side))
                        continue;
                    blocks.Add(half.Blank());
                    MatrixProduct.Set(window.Colours[channel].View.Block(top, left, Side, Side), Inverse.View, half.View);
                    MatrixProduct.Set(Cosines.View, half.View, blocks[^1].View);
                }
            }
        }
        return Tabulate((down, across) =>
            ArrayStatistics.MedianInplace([.. blocks.Select(block => Math.Abs(block[down, across])).DefaultIfEmpty()])
        );
    }

    private static Matrix Tabulate(Func<int, int, float> value) =>
        Matrix.From([.. Enumerable.Range(0, Side * Side).Select(at => value(at / Side, at % Side))], Side, Side);
}
