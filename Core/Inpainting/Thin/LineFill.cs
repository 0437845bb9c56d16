using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Inpainting.Wide;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Thin;

/// <summary>Draws straight edges through the wider of the thin holes, where recovery would let them sag and blur.</summary>
internal static class LineFill
{
    /// <summary>Recovery needs no help in a hole that holds no square of this side, or across a gap as short.</summary>
    private const int NarrowestHole = 10;

    private const int Context = 20;

    /// <summary>What is drawn counts as settled.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Apply(ThinHole hole, Job job)
    {
        Canvas canvas = hole.Canvas;
        Region seen = hole.Part.Grow(Context).Intersect(canvas.Seen).Within(canvas.Place);
        if (!hole.Needed.HoldsSquare(seen, NarrowestHole))
            return;

        int channels = canvas.Colours.Length + TextureLevel.RoughnessChannels;
        (float[] pixels, byte[] knownShares) = (new float[seen.Area * channels], new byte[seen.Area]);
        for (int y = seen.Y, at = 0; y < seen.Bottom; y++)
        {
            for (int x = seen.X; x < seen.Right; x++, at++)
            {
                knownShares[at] = (byte)(TextureLevel.Whole * canvas.Known[y, x]);
                for (int channel = 0; channel < canvas.Colours.Length; channel++)
                    pixels[at * channels + channel] = canvas.Colours[channel][y, x];
            }
        }

        Matrix settled = hole.Settled = canvas.Known.Clone();
        var lines = new LineGuide(new TextureLevel(seen.Width, pixels, knownShares, job), NarrowestHole, job);
        foreach ((int x, int y, float[] values) in lines.Pixels)
        {
            settled[seen.Y + y, seen.X + x] = 1;
            for (int channel = 0; channel < canvas.Colours.Length; channel++)
                canvas.Colours[channel][seen.Y + y, seen.X + x] = values[channel];
        }
    }
}
