namespace PatchRestore.Cli;

/// <summary>Redraws one line, of under 80 columns, whenever the percentage changes.</summary>
internal sealed class ProgressBar(TextWriter terminal, Func<string> label) : IProgress<double>, IDisposable
{
    private const int Cells = 16,
        LabelWidth = 54;

    private int shown = -1,
        longest;

    public void Report(double value)
    {
        int percent = (int)(100 * value),
            filled = percent * Cells / 100;
        if (percent == shown)
            return;
        string text = label(),
            line = $"{text[..Math.Min(text.Length, LabelWidth)]} [{new string('#', filled),-Cells}] {percent,3}%";
        (shown, longest) = (percent, Math.Max(longest, line.Length));
        terminal.Write($"\r{line.PadRight(longest)}");
    }

    public void Dispose() => terminal.Write($"\r{new string(' ', LabelWidth + Cells + 8)}\r");
}
