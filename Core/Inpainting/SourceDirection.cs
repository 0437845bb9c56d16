namespace PatchRestore;

/// <summary>Where the texture of a wide hole is taken from.</summary>
public enum SourceDirection
{
    /// <summary>Anywhere near it.</summary>
    AllAround,

    /// <summary>From the rows that it spans.</summary>
    Sides,

    /// <summary>From the columns that it spans.</summary>
    AboveAndBelow,

    /// <summary>From those rows, left of its middle.</summary>
    Left,

    /// <summary>From those rows, right of its middle.</summary>
    Right,

    /// <summary>From those columns, above its middle.</summary>
    Above,

    /// <summary>From those columns, below its middle.</summary>
    Below,
}
