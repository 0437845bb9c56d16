namespace PatchRestore;

/// <summary>A stage of <see cref="Restorer.RestorePhoto"/>, with the words that a dialog or a command shows for it.</summary>
public sealed class PhotoStage
{
    private PhotoStage(string name, string label, string amountMeaning) =>
        (Name, Label, AmountMeaning) = (name, label, amountMeaning);

    /// <summary>Removes the blocks and ringing of compression.</summary>
    public static PhotoStage Jpeg { get; } = new("jpeg", "Repair JPEG", "How much of the blocks and ringing to remove");

    /// <summary>Mends cracks, specks, hairs and scratches.</summary>
    public static PhotoStage Dust { get; } =
        new("dust", "Mend cracks and dust", "How faint a mark to mend. High amounts take some fine detail too");

    /// <summary>Reduces grain and noise.</summary>
    public static PhotoStage Noise { get; } = new("noise", "Reduce grain", "How much of the grain to remove");

    /// <summary>Undoes shake or softness.</summary>
    public static PhotoStage Blur { get; } = new("blur", "Sharpen", "How much of the shake or softness to undo");

    /// <summary>Undoes fading and casts.</summary>
    public static PhotoStage Colour { get; } = new("colour", "Restore colour", "How much of the fading to undo");

    /// <summary>The stages, in the order in which they run.</summary>
    public static IReadOnlyList<PhotoStage> All { get; } = [Jpeg, Dust, Noise, Blur, Colour];

    /// <summary>One word in lower case, such as "dust".</summary>
    public string Name { get; }

    /// <summary>What stands beside its tick box.</summary>
    public string Label { get; }

    /// <summary>What its amount sets, without a full stop.</summary>
    public string AmountMeaning { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
