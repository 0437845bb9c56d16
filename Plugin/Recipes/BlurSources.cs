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

internal sealed record EstimatedBlur(LastSearch<BlurSearchOptions, BlurFinding> Search, BlurSearchOptions Options) : IBlurSource
{
    private const string IfSoft = "If it is soft, use Deblur with the kind \"Soft, measured\".";

    public (BlurKernel Kernel, Restoration Result) Undo(Layer layer, DeblurOptions options, CancellationToken cancellation)
    {
        BlurFinding blur = Search.For(
            Options with { Area = layer.SelectionBounds, ToneCurve = options.ToneCurve },
            settings => Restorer.FindBlur(layer, settings, null, cancellation)
        );
        return (blur.Kernel ?? throw new RestoreException(Advice(blur)), Restorer.UndoBlur(layer, blur, options));
    }

    private static string Advice(BlurFinding failure) =>
        "No shake found, so the image is unchanged. "
        + failure.Verdict switch
        {
            _ when failure.Coverage > 0 => $"The likeliest blur fits too little of it, so select the blurred part. {IfSoft}",
            BlurVerdict.Sharp => $"{IfSoft} If only a part is shaken, select that part.",
            BlurVerdict.TooPlain => "There is too little detail to tell. Select a larger part, with edges in several directions.",
            _ => $"{IfSoft} If it is shaken, select a part with clear edges, or the streak of a small lamp. "
                + "In Deblur, you can also lower the widest blur to look for, or set the blur yourself.",
        };
}
