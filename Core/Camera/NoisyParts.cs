using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Camera;

/// <summary>
/// Where a picture can show its noise: not in borders, overlays or clipped areas, which have none, nor right beside them, where
/// the edges of lettering and artwork would be taken for it.
/// </summary>
internal static class NoisyParts
{
    private const int Cell = 4;

    /// <summary>Second differences up to this are those of a drawn gradient in a deep file.</summary>
    private const float Smooth = 2.5f / 65535;

    /// <summary>Returns 1 where noise can show, else 0.</summary>
    /// <param name="channels">In R, G and B.</param>
    /// <param name="known">0 where the picture is transparent.</param>
    /// <param name="white">Where values are clipped.</param>
    [MethodImpl(Compile.Hot)]
    public static Matrix Of(Matrix[] channels, Matrix known, float white)
    {
        Matrix usable = known.Clone();
        for (int top = 0; top + Cell <= known.Rows; top += Cell)
        {
            for (int left = 0; left + Cell <= known.Columns; left += Cell)
            {
                if (!IsSilent(channels, top, left, white))
                    continue;
                int start = Math.Max(0, left - Cell / 2);
                for (int y = Math.Max(0, top - Cell / 2); y < Math.Min(known.Rows, top + Cell + Cell / 2); y++)
                    usable.Row(y)[start..Math.Min(known.Columns, left + Cell + Cell / 2)].Clear();
            }
        }
        return usable;
    }

    [MethodImpl(Compile.Hot)]
    private static bool IsSilent(Matrix[] channels, int top, int left, float white)
    {
        const int Pairs = 2 * Cell * (Cell - 1);
        int mostSteps = 0;
        bool bends = false;
        foreach (Matrix channel in channels)
        {
            int steps = 0,
                clipped = 0;
            for (int i = 0; i < Cell; i++)
            {
                for (int j = 0; j < Cell; j++)
                {
                    float value = channel[top + i, left + j];
                    clipped += value <= 0 || value >= white ? 1 : 0;
                    if (j == 0)
                        continue;
                    float before = channel[top + i, left + j - 1];
                    steps += (value != before ? 1 : 0) + (channel[top + j, left + i] != channel[top + j - 1, left + i] ? 1 : 0);
                    if (j > 1)
                        bends |= Math.Abs(value - 2 * before + channel[top + i, left + j - 2]) > Smooth;
                }
            }

            // The black of CMYK may be empty all over.
            if (clipped > Cell * Cell * 3 / 4 && channels.Length < 4)
                return true;
            mostSteps = Math.Max(mostSteps, steps);
        }
        return mostSteps <= Pairs / 3 || !bends;
    }
}
