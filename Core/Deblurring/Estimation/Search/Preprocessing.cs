namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>A way to read a photo. No one suits every photo, and one that goes astray is rarely followed by the others.</summary>
/// <param name="IsLight">Whether the blur acted on linear light.</param>
/// <param name="IsEvened">Whether faint edges count as much as strong ones.</param>
/// <param name="HasFloor">Whether the scene is bright detail on a dark ground, and so nowhere darker than the photo.</param>
/// <param name="ShunsClipped">Whether an evened picture leaves out what lies near clipped pixels.</param>
internal sealed record Preprocessing(bool IsLight, bool IsEvened, bool HasFloor = false, bool ShunsClipped = false)
{
    public static readonly Preprocessing[] All =
    [
        new(IsLight: false, IsEvened: true),
        new(IsLight: true, IsEvened: true, ShunsClipped: true),
        new(IsLight: true, IsEvened: false, HasFloor: true),
    ];
}
