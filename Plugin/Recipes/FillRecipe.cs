namespace PatchRestore.Plugin;

/// <summary>Fills the selection.</summary>
/// <param name="Options">How.</param>
/// <param name="SamplesAllLayers">Whether to fill from the flattened document, or null to decide by the surroundings.</param>
internal sealed record FillRecipe(InpaintOptions Options, bool? SamplesAllLayers) : IRecipe
{
    public int SelectionGrowth { get; init; }

    /// <summary>The point to take from, as shares of the width and height, or null to take from around the selection.</summary>
    public (double X, double Y)? SourcePoint { get; init; }

    public Painter Start(Layer layer, CancellationToken cancellation)
    {
        // With nothing selected, the host reports the whole canvas as selected.
        Mask selection = layer.ReadSelection(cancellation);
        if (selection.Count == (long)layer.Width * layer.Height)
            throw new RestoreException(
                "Select the part to fill first. With nothing selected, or everything, there is nothing to fill it from."
                    + (SelectionGrowth > 0 ? " If a part is selected, lower Grow selection." : "")
            );

        InpaintOptions options = SourcePoint is (double x, double y)
            ? Options with { SourcePoint = (PixelAt(x, layer.Width), PixelAt(y, layer.Height)) }
            : Options;
        if (
            layer.Flatten(isAskedFor: SamplesAllLayers == true) is not { } document || !Samples(
                document, layer, selection, cancellation
            )
        )
            return Restorer.Inpaint(layer, selection, options).Read;
        Restoration fill = Restorer.Inpaint(document, selection, options);
        return (region, token) => CopyMarked(fill.Read(region, token), layer.Read(region), selection, region);
    }

    private static int PixelAt(double share, int length) => Math.Clamp((int)(share * length), 0, length - 1);

    private static Raster CopyMarked(Raster from, Raster to, Mask marked, Region region)
    {
        for (int at = 0; at < region.Width * region.Height; at++)
        {
            if (!marked[region.X + at % region.Width, region.Y + at / region.Width])
                continue;
            for (int channel = 0; channel < to.Channels; channel++)
                to.Plane(channel)[at] = from.Plane(channel)[at];
            to.Alpha[at] = from.Alpha[at];
        }
        return to;
    }

    private bool Samples(Layer document, Layer layer, Mask selection, CancellationToken cancellation)
    {
        if (SamplesAllLayers == true)
            return true;
        var around = new Surroundings(layer, selection, cancellation);
        if (SamplesAllLayers is null)
            return around.AreEmpty || around.AreEarlierFills(document, cancellation);
        return around.AreEmpty
            ? throw new RestoreException(
                "This layer is transparent around the selection. Tick Sample all layers to fill it from the layers below."
            )
            : false;
    }
}
