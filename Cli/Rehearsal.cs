namespace PatchRestore.Cli;

/// <summary>Restores a scrap on a spare core while the first photo is decoded, so that the solver is compiled by then.</summary>
internal static class Rehearsal
{
    private const int Side = 32;

    public static void Start<TOptions>(TOptions options, Func<Raster, TOptions, Restoration> restore)
        where TOptions : RestoreOptions
    {
        if (options.Threads == 1)
            return;

        // Relearning takes as long on a scrap as on a photo.
        var brief = (TOptions)(
            (RestoreOptions)options with
            {
                Threads = 1,
                Adaptation = options.Adaptation & Adaptation.SimilarPatches,
            }
        );
        _ = Task.Run(() => restore(Scrap(), brief).ToRaster());
    }

    /// <summary>A mask for the scrap.</summary>
    public static Mask Speck()
    {
        var mask = new Mask(Side, Side);
        mask[Side / 2, Side / 2] = true;
        return mask;
    }

    private static Raster Scrap()
    {
        var scrap = new Raster(Side, Side, 3);
        var random = new Random(0);
        for (int channel = 0; channel < scrap.Channels; channel++)
            foreach (ref float value in scrap.Plane(channel))
                value = random.NextSingle();
        return scrap;
    }
}
