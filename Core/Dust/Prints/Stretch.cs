namespace PatchRestore.Dust.Prints;

/// <summary>A sensor spot, a speck or a piece of a crack, in the reduced picture.</summary>
/// <param name="Mark">Its cells and its odds.</param>
/// <param name="Peak">Its highest log odds.</param>
/// <param name="Whole">All that it is connected to.</param>
internal sealed record Stretch(Candidate Mark, float Peak, Blob Whole)
{
    /// <summary>In cells.</summary>
    public float Length => (float)Mark.Cells.Count / Mark.Width;
}
