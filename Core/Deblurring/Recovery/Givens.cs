namespace PatchRestore.Deblurring.Recovery;

/// <summary>What the user and the file have said of a photo, and so need not be calibrated.</summary>
/// <param name="Light">What the blur acted on.</param>
/// <param name="Curve">The file's.</param>
/// <param name="Noise">In grey levels.</param>
/// <param name="Dictionary">The atoms.</param>
internal sealed record Givens(BlurredLight Light, ToneCurve Curve, double? Noise, PatchDictionary Dictionary);
