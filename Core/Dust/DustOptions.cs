namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.FindDust"/> and <see cref="Restorer.RemoveDust"/>.</summary>
public sealed record DustOptions() : RestoreOptions(Adaptation.SimilarPatches)
{
    /// <summary>From 0, which takes only the plainest marks, to 100, which takes some fine detail with them.</summary>
    public double Sensitivity { get; init; } = 50;

    /// <summary>
    /// The width of the widest mark to take, from 1 to 200 pixels, or null to follow the photo's size for dust and to take
    /// a crack of any width. Any length is taken.
    /// </summary>
    public int? MaxSize { get; init; }

    /// <summary>Whether the marks are brighter or darker than the picture.</summary>
    public DustKind Kind { get; init; }

    /// <summary>The only part to clean, or null for the whole picture. Its surroundings are read too.</summary>
    public Region? Area { get; init; }

    /// <summary>
    /// A rough selection of the damage, of the photo's size. Less certain marks are taken in it, and none outside. The good
    /// pixels between the marks stay.
    /// </summary>
    public Mask? Within { get; init; }

    /// <summary>
    /// A scanner's infrared channel, of the photo's size, in which dust is dark. It confirms or clears what the picture shows,
    /// and adds what is plain in it alone, whatever the <see cref="Kind"/>. It may lie a few pixels off. It is passed over if it
    /// is no such channel, or shows the picture itself as silver film does.
    /// </summary>
    public IImageSource? Infrared { get; init; }

    /// <summary>Whether <see cref="Restorer.RemoveDust"/> tints what it finds, instead of removing it.</summary>
    public bool Preview { get; init; }

    /// <summary>Where to keep what is measured, for further calls on the same picture, or null to keep nothing.</summary>
    public DustCache? Cache { get; init; }

    /// <summary>The sensitivity, from -1 to 1.</summary>
    internal double Boldness => Sensitivity / 50 - 1;

    /// <summary>What the sensitivity adds to a mark's log odds.</summary>
    internal double Leeway => Boldness * 10 / 3;

    /// <summary>What the user's word adds to the log odds of damage. A selection does not say which kind it holds.</summary>
    internal float Testimony => Kind != DustKind.Auto ? float.PositiveInfinity : Within is not null ? 4 : 0;

    internal bool Allows(bool isBright) => Kind == DustKind.Auto || Names(isBright);

    internal bool Names(bool isBright) => Kind == DustKind.Both || Kind == (isBright ? DustKind.Bright : DustKind.Dark);

    internal override void Check()
    {
        base.Check();
        if (Sensitivity is not (>= 0 and <= 100))
            throw new RestoreException("The sensitivity must be from 0 to 100.");
        if (MaxSize is not (null or (>= 1 and <= 200)))
            throw new RestoreException("The largest size must be from 1 to 200 pixels.");
        if (!Enum.IsDefined(Kind))
            throw new RestoreException("The kind of dust must be automatic, bright, dark or both.");
    }
}
