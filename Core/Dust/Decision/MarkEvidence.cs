namespace PatchRestore.Dust.Decision;

/// <summary>
/// What the decision is told of one candidate: its own look, and its neighbours. Damage falls anywhere, while twigs, whiskers and
/// glints crowd together. Changing any of this calls for a new fit.
/// </summary>
internal sealed class MarkEvidence
{
    /// <summary>In cells. A long crack is cut at blocks of this side, and a neighbourhood is 3x3 of them.</summary>
    public const int Block = 32;

    private readonly ILookup<(int X, int Y), Stretch> blocks;
    private readonly ILookup<(MarkKind, bool), Stretch> alike;
    private readonly float neighbourhoods;

    /// <param name="fine">The candidates that were found at the full size of their picture.</param>
    /// <param name="area">The part of that picture which was searched.</param>
    public MarkEvidence(Stretch[] fine, Region area)
    {
        blocks = fine.ToLookup(stretch => stretch.Mark.Block(Block));
        alike = fine.ToLookup(stretch => (stretch.Mark.Kind, stretch.IsPlain));
        neighbourhoods = Math.Max(1, area.Area / (9f * Block * Block));
    }

    /// <summary>Differences of a grey level or two count alike.</summary>
    public static float Log(float difference) => MathF.Log(difference + 2f / byte.MaxValue);

    public float[] Of(Stretch stretch)
    {
        (Candidate mark, float peak, Blob whole, Surroundings around, _) = stretch;
        Stretch[] near = [.. mark.BlocksAround(Block).SelectMany(at => blocks[at]).Where(it => it.Whole.Cells != whole.Cells)];
        return
        [
            .. stretch.Look,
            peak,
            whole.Peak,
            MathF.Log(whole.Cells.Length),
            MathF.Log((float)mark.Scale),
            MathF.Tanh(10 * around.Contrast),
            Log(around.Clutter),
            .. Crowd(isPlain: false),
            .. Crowd(isPlain: true),
            float.LogP1(near.Count(other => other.Mark.Kind != mark.Kind)),
        ];

        // How many of its kind are near it, and how many a neighbourhood has on average.
        float[] Crowd(bool isPlain) =>
        [
            float.LogP1(near.Count(other => other.Mark.Kind == mark.Kind && other.IsPlain == isPlain)),
            float.LogP1(alike[(mark.Kind, isPlain)].Count() / neighbourhoods),
        ];
    }
}
