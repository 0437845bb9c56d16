using System.Collections;
using System.Diagnostics;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Images;

internal enum ColourSpace
{
    /// <summary>The channels of the photo: grey, RGB or CMYK.</summary>
    Rgb,

    /// <summary>Luma first, and then chroma: see <see cref="Images.Opponent"/>.</summary>
    Opponent,
}

/// <summary>
/// The channels of one picture, and the colour space that they are in now. Conversions work in place and do nothing the second
/// time, so a step asks for the space that it needs.
/// </summary>
internal sealed class Planes(Matrix[] channels, ColourSpace space) : IEnumerable<Matrix>
{
    public ColourSpace Space { get; private set; } = space;

    public int Length => channels.Length;

    /// <summary>The first of the opponent colours.</summary>
    public Matrix Luma => In(ColourSpace.Opponent)[0];

    public Matrix this[int channel] => channels[channel];

    /// <summary>The bare channels, for a step that treats them all alike.</summary>
    public static implicit operator Matrix[](Planes planes) => planes.In(planes.Space);

    /// <summary>The bare channels, for a loop that is right in one space only.</summary>
    public Matrix[] In(ColourSpace expected) =>
        Space == expected ? channels : throw new UnreachableException($"The planes are in {Space}, not in {expected}.");

    public bool IsChroma(int channel) => Space == ColourSpace.Opponent && Opponent.IsChroma(channel);

    /// <summary>Converts in place, and returns these planes.</summary>
    public Planes ToOpponent()
    {
        if (Space != ColourSpace.Opponent)
            Opponent.FromRgb(channels, 0, channels[0].Rows);
        Space = ColourSpace.Opponent;
        return this;
    }

    /// <summary>Converts in place, and returns these planes.</summary>
    public Planes ToRgb()
    {
        if (Space != ColourSpace.Rgb)
            Opponent.ToRgb(channels);
        Space = ColourSpace.Rgb;
        return this;
    }

    /// <summary>New planes in the same space, from a function of each channel.</summary>
    public Planes Map(Converter<Matrix, Matrix> function) => new(Array.ConvertAll(channels, function), Space);

    public Planes Clone() => Map(channel => channel.Clone());

    public Planes Blank() => Map(channel => channel.Blank());

    public void Scale(float gain) => Array.ForEach(channels, channel => Vectors.Scale(gain, channel.All));

    public IEnumerator<Matrix> GetEnumerator() => channels.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
