using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Solving;

namespace PatchRestore.Tiling;

/// <summary>A restoration that changes every pixel, and that a tile can be given without the rest of the photo.</summary>
internal interface IFilter
{
    /// <summary>How far around a tile the photo must be seen for the tile to come out as in one whole solve.</summary>
    (int X, int Y) Margin { get; }

    /// <summary>How much unknown canvas must lie around what is seen.</summary>
    (int X, int Y) Rim { get; }

    /// <summary>What the picture is multiplied by on the canvas, to bring it to full range.</summary>
    float Gain { get; }

    /// <summary>Whether it is right for the whole photo, and not only for the selection, as a blur may be.</summary>
    bool SuitsWholePhoto => false;

    /// <summary>What was measured, in whole sentences for the user.</summary>
    IReadOnlyList<string> Notices => [];

    /// <summary>Returns the canvas with at least its wanted part restored, in either colour space.</summary>
    /// <param name="canvas">The input, which is used up.</param>
    /// <param name="dictionary">The atoms.</param>
    /// <param name="refine">Whether to go on with the picture's own similar patches.</param>
    /// <param name="job">Where to run.</param>
    Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job);
}
