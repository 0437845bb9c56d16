namespace PatchRestore.Networks;

internal enum LayerKind : byte
{
    /// <summary>3x3, with zeros beyond the edge.</summary>
    Convolution,

    /// <summary>2x2 with a stride of 2.</summary>
    Halving,

    /// <summary>The transpose of <see cref="Halving"/>.</summary>
    Doubling,

    /// <summary>The greatest of each 2x2 pixels. It has no weights.</summary>
    Pooling,
}
