namespace PatchRestore;

/// <summary>Which marks to look for.</summary>
public enum DustKind
{
    /// <summary>Whichever the photo has many of.</summary>
    Auto,

    /// <summary>Brighter than the picture, as on a negative or a scratched print.</summary>
    Bright,

    /// <summary>Darker than the picture, as on a slide.</summary>
    Dark,

    /// <summary>Bright and dark alike.</summary>
    Both,
}
