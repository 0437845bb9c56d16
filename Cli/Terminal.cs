namespace PatchRestore.Cli;

/// <summary>Everything that the user is told: one line per message, on standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter messages, bool showsProgress)
{
    private List<string> remarks = [];

    public TextWriter Output => output;

    /// <summary>The batch under way, which heads each progress bar.</summary>
    public BatchProgress? Batch { get; set; }

    /// <summary>Whether a fault is the input's or the machine's, and not a bug.</summary>
    public static bool IsExpected(Exception fault) =>
        fault is RestoreException or IOException or UnauthorizedAccessException or OutOfMemoryException;

    public static string Cause(Exception fault) => fault is OutOfMemoryException ? "There is not enough memory." : fault.Message;

    /// <summary>A message with the file's name before it, unless it has it already.</summary>
    public static string Naming(string file, string message) =>
        message.Contains(file, StringComparison.Ordinal) ? message : $"{file}: {message}";

    public void Error(string message) => Say("error", message);

    public void Warning(string message) => Remark("warning", message);

    public void Note(string message) => Remark("note", message);

    /// <summary>Says what was done to a photo, and in a batch how far that has come.</summary>
    public void Done(string message) => Say(Batch?.ToString() ?? "note", message);

    /// <summary>A list that gathers the notes and warnings, until the next call.</summary>
    public IReadOnlyList<string> GatherRemarks() => remarks = [];

    /// <summary>A bar that vanishes when disposed, or null where nobody is watching.</summary>
    public ProgressBar? StartProgress(string label) =>
        showsProgress ? new ProgressBar(messages, () => OneLine(Batch is null ? label : $"{Batch}: {label}")) : null;

    /// <summary>A file's name may hold characters that a terminal would obey.</summary>
    private static string OneLine(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Trim().Select(letter => char.IsControl(letter) ? '?' : letter));

    private void Remark(string kind, string message)
    {
        remarks.Add(message);
        Say(kind, message);
    }

    private void Say(string kind, string message) => messages.WriteLine($"{kind}: {OneLine(message)}");
}
