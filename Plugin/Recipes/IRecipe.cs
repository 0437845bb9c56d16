namespace PatchRestore.Plugin;

/// <summary>Gives a region of the layer as an effect leaves it. Several threads may call it at once.</summary>
/// <exception cref="RestoreException">There is nothing to do, for a reason that the user should hear.</exception>
internal delegate Raster Painter(Region region, CancellationToken cancellation);

/// <summary>What to do to a layer. Equal recipes give equal pixels.</summary>
internal interface IRecipe
{
    /// <summary>The pixels by which it widens the selection.</summary>
    int SelectionGrowth => 0;

    /// <summary>A restoration passes through <see cref="Report.Assess"/> of the layer, so that its notices are heard.</summary>
    /// <exception cref="RestoreException">There is nothing to do, for a reason that the user should hear.</exception>
    Painter Start(Layer layer, CancellationToken cancellation);
}
