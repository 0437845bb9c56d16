namespace PatchRestore;

/// <summary>Which marks to look for.</summary>
public enum DustKind
{
    /// <summary>Whichever the photo shows.</summary>
    Auto,

    /// <summary>Brighter than the picture, as on a negative or a cracked print.</summary>
    Bright,

    /// <summary>Darker than the picture, as on a slide or from a camera's sensor.</summary>
    Dark,

    /// <summary>Bright and dark alike.</summary>
    Both,
}
