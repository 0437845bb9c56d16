namespace PatchRestore.Tiling;

/// <summary>The settings of a filter that has no use for a dictionary or a noise level, and so does not offer them.</summary>
internal sealed record PlainFilterOptions : FilterOptions;
