using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;

namespace PatchRestore;

/// <summary>
/// A blur, as the picture of one point of light. The values sum to 1, and the point itself lies at column (Width - 1) / 2
/// and row (Height - 1) / 2, rounded down. Two kernels with the same values are equal.
/// </summary>
public sealed class BlurKernel : IEquatable<BlurKernel>
{
    private readonly float[] values;

    /// <summary>Makes a kernel from values in rows, at any scale.</summary>
    /// <exception cref="RestoreException">The values do not describe a blur.</exception>
    public BlurKernel(int width, int height, ReadOnlySpan<double> values)
    {
        Limits.CheckKernel(width, height);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, width * height, nameof(values));
        double largest = 0,
            sum = 0,
            magnitude = 0;
        foreach (double value in values)
            largest = double.IsFinite(value)
                ? Math.Max(largest, Math.Abs(value))
                : throw new RestoreException("The kernel holds NaN or infinity.");
        if (largest == 0)
            throw new RestoreException("The kernel is all zero.");
        foreach (double value in values)
            (sum, magnitude) = (sum + value / largest, magnitude + Math.Abs(value) / largest);

        // Measured kernels dip a little below zero. Much more than that is an edge or sharpening filter.
        if (sum < magnitude / 2)
            throw new RestoreException("The kernel is largely negative, so it is not the picture of a point of light.");
        (Width, Height, this.values) = (width, height, new float[values.Length]);
        for (int i = 0; i < values.Length; i++)
            this.values[i] = (float)(values[i] / largest / sum);
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The values, row by row.</summary>
    public ReadOnlySpan<float> Values => values;

    internal static BlurKernel Identity { get; } = new(1, 1, [1]);

    /// <summary>How far light travels from the point, across and down.</summary>
    internal (int X, int Y) Reach
    {
        get
        {
            (int x, int y) = (0, 0);
            for (int i = 0; i < values.Length; i++)
                if (values[i] != 0)
                    (x, y) = (
                        Math.Max(x, Math.Abs(i % Width - (Width - 1) / 2)),
                        Math.Max(y, Math.Abs(i / Width - (Height - 1) / 2))
                    );
            return (x, y);
        }
    }

    /// <summary>A soft blur with a standard deviation in pixels.</summary>
    public static BlurKernel Gaussian(double sigma) =>
        Draw("sigma", sigma, Math.Ceiling(3.5 * sigma), (x, y) =>
            Math.Exp(-(x / sigma * (x / sigma) + y / sigma * (y / sigma)) / 2)
        );

    /// <summary>
    /// A soft blur with one sigma along an angle, in degrees anticlockwise from the horizontal, and another across it.
    /// </summary>
    public static BlurKernel Gaussian(double along, double across, double angle)
    {
        (double sine, double cosine) = Direction(angle);
        return Draw("sigma", Math.Min(along, across), Math.Ceiling(3.5 * Math.Max(along, across)), (x, y) =>
            Math.Exp(-(Math.Pow((x * cosine - y * sine) / along, 2) + Math.Pow((x * sine + y * cosine) / across, 2)) / 2)
        );
    }

    /// <summary>The blur of a lens that is out of focus, with a radius in pixels.</summary>
    public static BlurKernel Disc(double radius) =>
        Draw("radius", radius, Math.Ceiling(radius - 0.5), (x, y) => Math.Clamp(radius + 0.5 - double.Hypot(x, y), 0, 1));

    /// <summary>A straight streak with a length in pixels, at an angle in degrees anticlockwise from the horizontal.</summary>
    public static BlurKernel Motion(double length, double angle)
    {
        (double sine, double cosine) = Direction(angle);
        double half = Math.Max(0, length - 1) / 2;
        return Draw("length", length, Math.Ceiling(half), (x, y) =>
        {
            double along = Math.Clamp(x * cosine - y * sine, -half, half);
            return Math.Max(0, 1 - double.Hypot(x - along * cosine, y + along * sine));
        });
    }

    /// <summary>
    /// An even square with a side in pixels. It is centred whatever the side, so its rim may cover part of a pixel.
    /// </summary>
    public static BlurKernel Box(double size)
    {
        double Cover(int offset) => Math.Clamp((size + 1) / 2 - Math.Abs(offset), 0, 1);
        return Draw("size", size, Math.Ceiling((size - 1) / 2), (x, y) => Cover(x) * Cover(y));
    }

    /// <summary>
    /// Reads gaussian:SIGMA, gaussian:ALONG,ACROSS,ANGLE, disc:RADIUS, motion:LENGTH,ANGLE or box:SIZE, the same in every locale.
    /// Returns null for text that does not start with one of these four names and a colon.
    /// </summary>
    /// <exception cref="RestoreException">The name is known, and the numbers are wrong.</exception>
    public static BlurKernel? FromDescription(string description) => KernelDescription.Parse(description);

    /// <summary>
    /// Reads a text file with one row of numbers per line, in any of the ways that editors and spreadsheets save one.
    /// </summary>
    /// <exception cref="RestoreException">The file is not a matrix, or the matrix is not a blur.</exception>
    public static BlurKernel FromText(Stream file) => KernelText.Read(file);

    /// <summary>Takes the brightness of a picture of a point of light on black, or on a transparent layer.</summary>
    /// <exception cref="RestoreException">The picture is too large, or all black.</exception>
    public static BlurKernel FromPicture(IImageSource picture)
    {
        ArgumentNullException.ThrowIfNull(picture);
        Limits.CheckKernel(picture.Width, picture.Height);
        Raster pixels = picture.Read(Region.Of(picture));
        double[] light = new double[picture.Width * picture.Height];
        for (int channel = 0; channel < pixels.Channels; channel++)
            for (int i = 0; i < light.Length; i++)
                light[i] += pixels.Plane(channel)[i] * (pixels.HasAlpha ? pixels.Alpha[i] : 1);
        return new(picture.Width, picture.Height, light);
    }

    /// <summary>The text that <see cref="FromText"/> reads.</summary>
    public string ToText() => KernelText.Write(this);

    /// <summary>A grey picture in which the largest value is white.</summary>
    public Raster ToPicture()
    {
        var picture = new Raster(Width, Height, 1);
        float largest = values.Max();
        for (int i = 0; i < values.Length; i++)
            picture.Plane(0)[i] = Math.Max(0, values[i] / largest);
        return picture;
    }

    /// <inheritdoc/>
    public bool Equals(BlurKernel? other) => other is not null && Width == other.Width && Values.SequenceEqual(other.Values);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as BlurKernel);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Width, Height, values[values.Length / 2]);

    /// <summary>The gain and phase of a periodic convolution with this kernel.</summary>
    internal Spectrum Response(Fft fft, Job job)
    {
        Matrix wrapped = fft.NewImage();
        for (int y = 0; y < Height; y++)
            for (int x = 0; x < Width; x++)
                wrapped[Wrap(y - (Height - 1) / 2, fft.Height), Wrap(x - (Width - 1) / 2, fft.Width)] += values[y * Width + x];
        return fft.Forward(wrapped, job);

        static int Wrap(int offset, int period) => (offset % period + period) % period;
    }

    private static (double Sine, double Cosine) Direction(double angle) =>
        double.IsFinite(angle)
            ? double.SinCosPi(angle / 180)
            : throw new RestoreException("The angle of the blur must be a number of degrees.");

    private static BlurKernel Draw(string name, double size, double radius, Func<int, int, double> light)
    {
        if (!(size > 0))
            throw new RestoreException($"The {name} of the blur must be above 0.");
        long side = 2 * (long)Math.Min(radius, 1e9) + 1;
        Limits.CheckKernel(side, side);
        double[] values = new double[side * side];
        for (int i = 0; i < values.Length; i++)
            values[i] = light((int)(i % side - side / 2), (int)(i / side - side / 2));
        return new((int)side, (int)side, values);
    }
}
