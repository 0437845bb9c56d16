using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>A plan that was made for the picture inside a border, as one for the whole photo.</summary>
internal sealed class CroppedPlan(CroppedPhoto picture, IPlan inside, string[] notices) : IPlan
{
    public IReadOnlyList<Region> Tiles { get; } = [.. inside.Tiles.Select(picture.InPhoto)];

    public IReadOnlyList<string> Notices => notices;

    public Raster Solve(Region tile, Job job) => inside.Solve(picture.InPart(tile), job);

    public Region? SeenBy(Region tile) => inside.SeenBy(picture.InPart(tile)) is { } seen ? picture.InPhoto(seen) : null;
}
