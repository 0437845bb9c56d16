using PatchRestore.Execution;

namespace PatchRestore.Cli;

/// <summary>Takes the photos of a settled batch one at a time, goes on after a bad file, and tells how each has fared.</summary>
internal sealed class BatchRun(Batch batch, Report? report, Terminal terminal, CancellationToken cancellation)
{
    private const long MostLeftOver = 100_000_000;

    private readonly BatchProgress progress =
        new(batch.Inputs.Count, passed: batch.Inputs.Count - batch.Pending.Count, TimeProvider.System);
    private int failures;
    private bool isReportWhole = true;

    private bool IsSeveral => batch.Inputs.Count > 1;

    /// <param name="process">Restores one photo, named by its path, and writes its files.</param>
    /// <returns>Whether all went well.</returns>
    public bool Run(Func<string, FinishedPhoto> process)
    {
        foreach (string note in batch.Notes)
            terminal.Note(note);
        foreach ((string path, string reason) in batch.Refused)
            Refuse(path, reason);
        if (batch.Skipped.Count > 0)
            terminal.Note($"Skipped {batch.Skipped.Count} of {batch.Inputs.Count}, because the output exists.");
        try
        {
            if (report is not null)
                batch.Skipped.ForEach(input => InTurn(() => AddToReport(input, () => report.AddEarlier(input))));
            terminal.Batch = IsSeveral ? progress : null;
            batch.Pending.ForEach(input => InTurn(() => Take(input, process)));
        }
        catch (OperationCanceledException) when (report is not null)
        {
            report.Write(isInterrupted: true);
            throw;
        }
        if (failures > 0 && IsSeveral)
            terminal.Error($"{failures} of {batch.Inputs.Union(batch.Refused.Select(file => file.Path)).Count()} photos failed.");
        report?.Write(isInterrupted: false);
        return failures == 0 && isReportWhole;
    }

    /// <summary>
    /// The collector allows itself garbage in proportion to what it last found alive. Left to it, each large photo would come on
    /// top of the one before.
    /// </summary>
    private void InTurn(Action step)
    {
        cancellation.ThrowIfCancellationRequested();
        if (GC.GetTotalMemory(forceFullCollection: false) > MostLeftOver)
            Heap.Shrink();
        step();
    }

    private void Take(string input, Func<string, FinishedPhoto> process)
    {
        FinishedPhoto finished;
        progress.StartPhoto();
        try
        {
            finished = process(input);
        }
        catch (Exception fault) when (Terminal.IsExpected(fault))
        {
            progress.EndPhoto(isRestored: false);
            Refuse(input, Terminal.Cause(fault));
            return;
        }
        AddToReport(input, () => report?.Add(input, finished));
        progress.EndPhoto(isRestored: true);
        if (finished.Summary is { } summary)
            terminal.Done($"{input}: {summary}");
    }

    private void Refuse(string path, string reason)
    {
        terminal.Error(batch.Inputs is [string only] && only == path ? reason : Terminal.Naming(path, reason));
        report?.AddRefused(path, reason);
        failures++;
    }

    /// <summary>The photo is safe by now, whatever becomes of its previews.</summary>
    private void AddToReport(string input, Action add)
    {
        try
        {
            add();
        }
        catch (Exception fault) when (Terminal.IsExpected(fault))
        {
            string reason = $"Its result is there, but the report cannot show it. {Terminal.Cause(fault)}";
            terminal.Error($"{input}: {reason}");
            report?.AddRefused(input, reason);
            isReportWhole = false;
        }
    }
}
