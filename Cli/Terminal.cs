namespace PatchRestore.Cli;

/// <summary>Everything that the user is told: one line per message, on standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter messages, bool showsProgress)
{
    public TextWriter Output => output;

    /// <summary>Whether a fault is the input's or the machine's, and not a bug.</summary>
    public static bool IsExpected(Exception fault) =>
        fault is RestoreException or IOException or UnauthorizedAccessException or OutOfMemoryException;

    public void Error(Exception fault, string? file = null)
    {
        string cause = fault is OutOfMemoryException ? "There is not enough memory." : fault.Message;
        Error(file is null || cause.Contains(file, StringComparison.Ordinal) ? cause : $"{file}: {cause}");
    }

    public void Error(string message) => Say("error", message);

    public void Warning(string message) => Say("warning", message);

    public void Note(string message) => Say("note", message);

    /// <summary>A bar that vanishes when disposed, or null where nobody is watching.</summary>
    public ProgressBar? StartProgress(string label) => showsProgress ? new ProgressBar(messages, label) : null;

    private void Say(string kind, string message) => messages.WriteLine($"{kind}: {message.ReplaceLineEndings(" ").Trim()}");
}
