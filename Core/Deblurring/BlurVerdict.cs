namespace PatchRestore;

/// <summary>How a search for a photo's blur ended.</summary>
public enum BlurVerdict
{
    /// <summary>The blur was found.</summary>
    Found,

    /// <summary>The photo has no shake or wide blur, at least in its subject. It may still be a little soft.</summary>
    Sharp,

    /// <summary>The photo is blurred, but no kernel explains it.</summary>
    NotFound,

    /// <summary>The photo is too small, or has too few edges, to tell.</summary>
    TooPlain,
}
