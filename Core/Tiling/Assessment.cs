namespace PatchRestore;

/// <summary>What a restoration makes of its picture, once that is measured.</summary>
public sealed class Assessment
{
    internal Assessment(bool leavesUnchanged, IReadOnlyList<string> notices) =>
        (LeavesUnchanged, Notices) = (leavesUnchanged, notices);

    /// <summary>Whether every pixel will stay as it is.</summary>
    public bool LeavesUnchanged { get; }

    /// <summary>What was found, or why the picture is left alone, in whole sentences for the user.</summary>
    public IReadOnlyList<string> Notices { get; }
}
