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

internal sealed record EstimatedBlur(LastSearch<BlurSearchOptions, BlurFinding> Search, BlurSearchOptions Options) : IBlurSource
{
    public (BlurKernel Kernel, Restoration Result) Undo(Layer layer, DeblurOptions options, CancellationToken cancellation)
    {
        BlurFinding blur = Search.For(
            Options with { Area = layer.SelectionBounds, ToneCurve = options.ToneCurve },
            settings => Restorer.FindBlur(layer, settings, null, cancellation)
        );
        return (blur.Kernel ?? throw new RestoreException(Advice(blur)), Restorer.UndoBlur(layer, blur, options));
    }

    private static string Advice(BlurFinding failure) =>
        failure.Verdict switch
        {
            _ when failure.Coverage > 0 =>
                $"No blur was found that fits more than {100 * failure.Coverage:0}% of the detail, so the image is unchanged. "
                    + "The rest looks sharp, or blurred otherwise. Select the blurred part.",
            BlurVerdict.Sharp =>
                "No blur was found: the image looks sharp, so it is unchanged. If only a part is blurred, select that part.",
            BlurVerdict.TooPlain =>
                "No blur was found: there is too little detail to tell, so the image is unchanged. "
                    + "Select a larger part, with edges in several directions.",
            _ => "The image is blurred, but the blur's shape was not found, so it is unchanged. "
                + "Select a part with clear edges, or the streak of a small lamp. "
                + "In Deblur, you can also lower the widest blur to look for, or set the blur yourself.",
        };
}
