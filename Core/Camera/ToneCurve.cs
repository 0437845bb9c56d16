using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore;

/// <summary>How a file's stored values stand for light. Two curves with the same values are equal.</summary>
public sealed class ToneCurve : IEquatable<ToneCurve>
{
    private const int Steps = 1024;

    // The light at even steps of the stored value, from 0 to 1, and the stored value at even steps of the light's square root.
    private readonly float[] lights = new float[Steps + 1],
        stored = new float[Steps + 1];

    /// <param name="light">Any function of the stored value that never falls. It is scaled to run from 0 to 1.</param>
    internal ToneCurve(Func<double, double> light)
    {
        // A pure power is flat at black, where noise would then be no light at all.
        const double LeastSlope = 0.01;
        (double black, double white, double highest) = (light(0), light(1), 0);
        for (int i = 0; i <= Steps; i++)
        {
            highest = Math.Clamp((light((double)i / Steps) - black) / (white - black), highest, 1);
            lights[i] = (float)double.Lerp(highest, (double)i / Steps, LeastSlope);
        }
        for (int i = 0, below = 0; i <= Steps; i++)
        {
            float wanted = (float)i / Steps * i / Steps;
            while (below < Steps - 1 && lights[below + 1] < wanted)
                below++;
            stored[i] = (below + (wanted - lights[below]) / (lights[below + 1] - lights[below])) / Steps;
        }
    }

    internal static ToneCurve Straight { get; } = new(value => value);

    /// <summary>IEC 61966-2-1.</summary>
    internal static ToneCurve Srgb { get; } =
        new(value => value <= 0.04045 ? value / 12.92 : Math.Pow((value + 0.055) / 1.055, 2.4));

    /// <summary>The curve of an RGB or grey ICC profile, or null if the profile has none that can be used.</summary>
    public static ToneCurve? FromProfile(ReadOnlySpan<byte> profile) => IccCurve.Read(profile) is { } light ? new(light) : null;

    /// <inheritdoc/>
    public bool Equals(ToneCurve? other) => other is not null && lights.AsSpan().SequenceEqual(other.lights);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ToneCurve);

    /// <inheritdoc/>
    public override int GetHashCode() => lights[Steps / 2].GetHashCode();

    /// <summary>The scene's light, if a camera has added its usual contrast and rolled off the highlights.</summary>
    internal ToneCurve BeforeCamerasContrast() =>
        new(value => Math.Pow(Light((float)value), 0.72) + Math.Pow(Light((float)value), 3));

    /// <summary>
    /// The pure power with the same middle grey. Without a straight toe, noise in the shadows is next to no light.
    /// </summary>
    internal ToneCurve WithoutToe() => new(value => Math.Pow(value, -Math.Log2(Light(0.5f))));

    /// <summary>Goes on in a straight line beyond white, as its inverse does.</summary>
    [MethodImpl(Compile.Inline)]
    internal float Light(float value) => new LookupTable(lights).At(value);

    [MethodImpl(Compile.Inline)]
    internal Vector<float> Light(Vector<float> values) => new LookupTable(lights).At(values);

    internal float Stored(float light) => Stored(new Vector<float>(light))[0];

    [MethodImpl(Compile.Hot)]
    internal Matrix Light(Matrix values)
    {
        Matrix result = values.Clone();
        foreach (ref Vector<float> value in Vectors.Of(result.All))
            value = Light(value);
        return result;
    }

    [MethodImpl(Compile.Hot)]
    internal Matrix Stored(Matrix light)
    {
        Matrix result = light.Clone();
        foreach (ref Vector<float> value in Vectors.Of(result.All))
            value = Stored(value);
        return result;
    }

    /// <summary>The change in light per change in stored value.</summary>
    [MethodImpl(Compile.Inline)]
    internal Vector<float> Slope(Vector<float> values) => new LookupTable(lights).Slope(values);

    [MethodImpl(Compile.Inline)]
    private Vector<float> Stored(Vector<float> light)
    {
        Vector<float> shown = Vector.ClampNative(light, Vector<float>.Zero, Vector<float>.One),
            beyondWhite = Vector.MaxNative(light - shown, Vector<float>.Zero) / (Steps * (lights[Steps] - lights[Steps - 1]));
        return new LookupTable(stored).At(Vector.SquareRoot(shown)) + beyondWhite;
    }
}
