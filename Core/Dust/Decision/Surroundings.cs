using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Decision;

/// <summary>
/// What a mark lies on, read from a circle round it and from one twice as wide. Dust falls anywhere, so the picture on its two
/// sides is mostly alike. A highlight follows the rim of a thing, and a lamp glows. All are shares of white.
/// </summary>
/// <param name="Ground">The brightness of the near circle.</param>
/// <param name="Contrast">How much brighter the mark is than that, or negative if it is darker.</param>
/// <param name="Unevenness">The interquartile range of the near circle.</param>
/// <param name="Glow">How much brighter the near circle is than the far one.</param>
/// <param name="Clutter">The interquartile range of the far circle.</param>
internal sealed record Surroundings(float Ground, float Contrast, float Unevenness, float Glow, float Clutter)
{
    /// <summary>From the mark's edge to the near circle, in cells. A long mark is read at a place every so many.</summary>
    private const int Gap = 4;

    private const int MostPlaces = 9,
        Directions = 16;

    /// <summary>The medians over some places along a mark.</summary>
    public static Surroundings Of(Candidate mark, ScanView view, Job job)
    {
        int count = Math.Min(MostPlaces, 1 + (int)mark.Length / Gap);
        Surroundings[] places = [.. mark.Sample(count).Select(cell => At(cell, mark, view with { Scale = mark.Scale }, job))];
        return new(
            places.Select(place => place.Ground).Median(),
            places.Select(place => place.Contrast).Median(),
            places.Select(place => place.Unevenness).Median(),
            places.Select(place => place.Glow).Median(),
            places.Select(place => place.Clutter).Median()
        );
    }

    private static Surroundings At((int X, int Y) cell, Candidate mark, ScanView view, Job job)
    {
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        int radius = mark.Thickness / 2 + Gap;
        Region window = new Region(cell.X, cell.Y, 1, 1).Grow(2 * radius).Intersect(view.Frame);
        Matrix light = ScanView.Brightness(view.Read(window, lease.Workspace, job.Cancellation));
        float[] near = Circle(radius),
            far = Circle(2 * radius);
        float ground = near.Median(),
            contrast = Enumerable.Range(0, 9)
                .Select(at => Light(cell.X + at % 3 - 1, cell.Y + at / 3 - 1) - ground)
                .MaxBy(Math.Abs);
        return new(ground, contrast, near.InterquartileRange(), ground - far.Median(), far.InterquartileRange());

        float Light(int x, int y) =>
            light[Math.Clamp(y - window.Y, 0, window.Height - 1), Math.Clamp(x - window.X, 0, window.Width - 1)];

        // A hair crosses its own circle, and is left out of it unless little else remains.
        float[] Circle(int reach)
        {
            (int X, int Y)[] all =
            [
                .. from step in Enumerable.Range(0, Directions)
                let way = float.SinCosPi(2f * step / Directions)
                select (cell.X + (int)MathF.Round(reach * way.CosPi), cell.Y + (int)MathF.Round(reach * way.SinPi)),
            ];
            (int X, int Y)[] clear = mark.Length < Gap ? all : Array.FindAll(all, spot => !mark.Touches(spot.X, spot.Y));
            return Array.ConvertAll(clear.Length < Directions / 4 ? all : clear, spot => Light(spot.X, spot.Y));
        }
    }
}
