namespace PatchRestore.Tests;

/// <summary>Each restoration, run to its end.</summary>
internal static class Restore
{
    public static Raster Inpainted(this Raster photo, Mask mask, Adaptation adaptation = Adaptation.Full, int seed = 0) =>
        Restorer.Inpaint(photo, mask, new InpaintOptions { Adaptation = adaptation, Seed = seed }).ToRaster();

    public static Raster Deblurred(this Raster photo, BlurKernel kernel, DeblurOptions options = null) =>
        Restorer.Deblur(photo, kernel, options).ToRaster();

    public static Raster Denoised(this Raster photo, DenoiseOptions options = null) =>
        Restorer.Denoise(photo, options).ToRaster();

    /// <summary>
    /// Every restoration, with and without adaptation. The mask marks every seventh pixel, but never the first.
    /// </summary>
    public static IEnumerable<Restoration> AllOf(Raster photo, int threads = 2) =>
        new[] { Adaptation.None, Adaptation.Full }.SelectMany(adaptation =>
            new[]
            {
                Restorer.Inpaint(
                    photo,
                    photo.Marks((x, y) => (x + 3 * y) % 7 == 6),
                    new() { Adaptation = adaptation, Threads = threads }
                ),
                Restorer.Deblur(photo, BlurKernel.Disc(2), new() { Adaptation = adaptation, Threads = threads }),
                Restorer.Deblur(
                    photo,
                    BlurKernel.Motion(5, 30),
                    new()
                    {
                        Adaptation = adaptation,
                        Threads = threads,
                        LinearLight = true,
                        Noise = 0,
                    }
                ),
                Restorer.Denoise(photo, new() { Adaptation = adaptation, Threads = threads }),
            }
        );
}
