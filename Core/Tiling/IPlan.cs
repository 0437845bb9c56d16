using PatchRestore.Execution;

namespace PatchRestore.Tiling;

/// <summary>A restoration after the work that its tiles share.</summary>
internal interface IPlan
{
    /// <summary>The regions that change. They do not overlap.</summary>
    IReadOnlyList<Region> Tiles { get; }

    /// <summary>What was found, or why the picture is left alone, in whole sentences for the user.</summary>
    IReadOnlyList<string> Notices => [];

    /// <summary>One tile's pixels, which depend on no other tile's.</summary>
    Raster Solve(Region tile, Job job);

    /// <summary>All of the picture that solving a tile reads, or null if that may be any of it.</summary>
    /// <remarks>It is null for every tile or for none, since a part that no remaining tile names is let go.</remarks>
    Region? SeenBy(Region tile) => null;
}
