namespace PatchRestore.Cli;

/// <summary>Redraws one line whenever the percentage changes.</summary>
internal sealed class ProgressBar(TextWriter terminal, string label) : IProgress<double>, IDisposable
{
    private const int Cells = 30,
        LabelWidth = 36;

    private int shown = -1;

    public void Report(double value)
    {
        int percent = (int)(100 * value),
            filled = percent * Cells / 100;
        if (percent == shown)
            return;
        shown = percent;
        terminal.Write($"\r{label[..Math.Min(label.Length, LabelWidth)]} [{new string('#', filled),-Cells}] {percent,3}%");
    }

    public void Dispose() => terminal.Write($"\r{new string(' ', LabelWidth + Cells + 8)}\r");
}
