namespace PatchRestore.Deblurring.Estimation;

/// <summary>What a search knows of a kernel that it found. Such a kernel has the right size.</summary>
/// <param name="IsFreeForm">Whether it was fitted value by value, and so has errors in its shape.</param>
/// <param name="LightLead">How much more evidence there is for it in linear light than on the stored values.</param>
internal sealed record KernelOrigin(bool IsFreeForm, double LightLead);
