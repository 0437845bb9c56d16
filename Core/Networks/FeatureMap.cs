using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Networks;

/// <summary>A rectangle of a layer's result, channels last: each pixel is a run of whole registers.</summary>
/// <param name="memory">One row, which is at least <see cref="Length"/> long.</param>
/// <param name="place">The pixels that are held.</param>
/// <param name="channels">How many values each has.</param>
internal readonly unsafe struct FeatureMap(Matrix memory, Region place, int channels)
{
    /// <summary>Floats from one pixel to the next.</summary>
    public int Pitch { get; } = Registers.Padded(channels);

    /// <summary>Floats from one row to the next.</summary>
    public int Stride => place.Width * Pitch;

    public static int Length(Region place, int channels) => checked((int)place.Area * Registers.Padded(channels));

    [MethodImpl(Compile.Inline)]
    public float* At(int x, int y) => (float*)Unsafe.AsPointer(ref memory[0, (y - place.Y) * Stride + (x - place.X) * Pitch]);

    /// <summary>Every step-th pixel of a row, from one on, as the rows of a matrix.</summary>
    [MethodImpl(Compile.Inline)]
    public MatrixView Pixels(int x, int y, int count, int step) => new(ref *At(x, y), count, channels, step * Pitch, 1);

    /// <summary>Gives the next layer the zeros that it expects beyond the picture's edge.</summary>
    [MethodImpl(Compile.Hot)]
    public void ClearOutside(Region bounds)
    {
        Region inside = place.Intersect(bounds);
        for (int y = place.Y; y < place.Bottom; y++)
        {
            var row = new Span<float>(At(place.X, y), Stride);
            if (y < inside.Y || y >= inside.Bottom)
            {
                row.Clear();
                continue;
            }
            row[..((inside.X - place.X) * Pitch)].Clear();
            row[((inside.Right - place.X) * Pitch)..].Clear();
        }
    }

    /// <summary>Takes squares of pixels from some planes as channels. Beyond the planes, their outermost pixels go on.</summary>
    [MethodImpl(Compile.Hot)]
    public void Fold(Matrix[] planes, Region planesPlace, int side)
    {
        // Each row of a square writes all along the run, which must stay in the nearest cache meanwhile.
        const int Run = 64;
        for (int y = place.Y; y < place.Bottom; y++)
        {
            for (int x = place.X; x < place.Right; x += Run)
            {
                float* to = At(x, y);
                foreach (Matrix plane in planes)
                {
                    for (int top = y * side - planesPlace.Y, bottom = top + side; top < bottom; top++, to += side)
                    {
                        ReadOnlySpan<float> row = plane.Row(Math.Clamp(top, 0, planesPlace.Height - 1));
                        Deal(row, x * side - planesPlace.X, side, Math.Min(Run, place.Right - x), to);
                    }
                }
            }
        }
    }

    /// <summary>The reverse of <see cref="Fold"/>, for planes that lie inside the map.</summary>
    [MethodImpl(Compile.Hot)]
    public void Unfold(Matrix[] planes, Region planesPlace, int side)
    {
        for (int y = 0; y < planesPlace.Height; y++)
        {
            (int mapY, int down) = Math.DivRem(planesPlace.Y + y - place.Y * side, side);
            for (int first = 0; first < side; first++)
            {
                (int mapX, int across) = Math.DivRem(planesPlace.X + first - place.X * side, side);
                for (int plane = 0; plane < planes.Length && first < planesPlace.Width; plane++)
                {
                    Span<float> row = planes[plane].Row(y);
                    float* from = At(place.X + mapX, place.Y + mapY) + (plane * side + down) * side + across;
                    for (int x = first, pitch = Pitch; x < row.Length; x += side, from += pitch)
                        row[x] = *from;
                }
            }
        }
    }

    /// <summary>Gives each of some pixels the next few values of a row.</summary>
    [MethodImpl(Compile.Hot)]
    private void Deal(ReadOnlySpan<float> row, int left, int side, int pixels, float* to)
    {
        nint pitch = Pitch;
        int right = left + pixels * side;
        if (side == 2 && left >= 0 && right <= row.Length)
        {
            foreach (long pair in MemoryMarshal.Cast<float, long>(row[left..right]))
            {
                *(long*)to = pair;
                to += pitch;
            }
            return;
        }
        for (int offset = 0; offset < side; offset++)
        {
            float* at = to + offset;
            for (int x = left + offset; x < right; x += side, at += pitch)
                *at = row[(uint)x < (uint)row.Length ? x : Math.Clamp(x, 0, row.Length - 1)];
        }
    }
}
