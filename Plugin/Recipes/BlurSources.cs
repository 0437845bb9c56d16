namespace PatchRestore.Plugin;

/// <summary>The values that Deblur's dialog stores.</summary>
internal enum BlurKind
{
    Soft,
    Defocus,
    Motion,
    Box,
    FromFile,
    Estimate,
    Measured,
}

/// <summary>Where Deblur's kernel comes from. Equal sources give equal kernels.</summary>
internal interface IBlurSource
{
    /// <exception cref="RestoreException">There is no kernel, for a reason that the user should hear.</exception>
    (BlurKernel Kernel, Restoration Result) Undo(Layer layer, DeblurOptions options, CancellationToken cancellation);
}

internal sealed record KnownBlur(BlurKernel Kernel) : IBlurSource
{
    public (BlurKernel Kernel, Restoration Result) Undo(Layer layer, DeblurOptions options, CancellationToken cancellation) =>
        (Kernel, Restorer.Deblur(layer, Kernel, options));
}

internal sealed record MeasuredSoftness : IBlurSource
{
    public (BlurKernel Kernel, Restoration Result) Undo(Layer layer, DeblurOptions options, CancellationToken cancellation)
    {
        // Without a kernel, the restoration itself says why it changes nothing.
        BlurKernel kernel = Restorer.MeasureSoftness(layer, options, cancellation).Kernel ?? BlurKernel.Box(1);
        return (kernel, Restorer.UndoSoftness(layer, options));
    }
}

internal sealed record EstimatedBlur(BlurSearchOptions Search) : IBlurSource
{
    public (BlurKernel Kernel, Restoration Result) Undo(Layer layer, DeblurOptions options, CancellationToken cancellation)
    {
        BlurSearchOptions search = Search with { Area = options.Area, ToneCurve = options.ToneCurve, Cache = options.Cache };
        BlurFinding blur = Restorer.FindBlur(layer, search, null, cancellation);
        return blur.Kernel is { } kernel
            ? (kernel, Restorer.UndoBlur(layer, blur, options))
            : throw new RestoreException(
                $"No shake found, so the image is unchanged. {blur.Advice("Deblur with the kind \"Soft, measured\"")}"
            );
    }
}
