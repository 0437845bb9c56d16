using System.Collections.Concurrent;

namespace PatchRestore.Plugin;

/// <summary>Decides what the user hears during one use of an effect, and when. Every tile that is rendered calls it.</summary>
/// <param name="hasDialog">Whether the effect has one, and so the button that asks for an explanation.</param>
/// <param name="findServices">Gives the host's services, or null.</param>
internal sealed class Messenger(bool hasDialog, Func<IServiceProvider?> findServices)
{
    // An effect without a dialog is used again and again, so it says each thing once until Paint.NET closes.
    private static readonly ConcurrentDictionary<string, bool> SaidWithoutDialog = new();

    // In a dialog, a fault may be a passing one: a file name is wrong until its last letter.
    private readonly TimeSpan patience = TimeSpan.FromSeconds(hasDialog ? 1 : 0);
    private readonly ConcurrentDictionary<string, bool> said = hasDialog ? new() : SaidWithoutDialog;
    private string? lastRefusal;
    private int? presses;
    private bool isAsked;

    /// <summary>Paint.NET remembers the count from the last use, so only a rise is a press.</summary>
    public void CountPresses(int count)
    {
        if (count > presses)
            Volatile.Write(ref isAsked, true);
        presses = count;
    }

    /// <summary>
    /// Says once why nothing changed. The render itself waits first, since the host cancels it for a change of settings and for
    /// Cancel, and then there is nothing to say.
    /// </summary>
    public void Refuse(string reason, CancellationToken cancellation)
    {
        bool isNew = Interlocked.Exchange(ref lastRefusal, reason) != reason;
        if (!Interlocked.Exchange(ref isAsked, false) && !isNew)
            return;
        if (cancellation.WaitHandle.WaitOne(patience))
            lastRefusal = null;
        else
            Notice.ShowError(reason, findServices());
    }

    /// <summary>Follows a tile that was painted.</summary>
    public void Deliver(Report report)
    {
        lastRefusal = null;
        string[] everything = [.. report.Warnings, .. report.Findings];
        string[] due = [.. (hasDialog ? report.Warnings : everything).Where(sentence => said.TryAdd(sentence, true))];
        if (Interlocked.Exchange(ref isAsked, false))
            due = everything is [] ? ["The settings were applied as they stand. There is nothing else to report."] : everything;
        if (due is not [])
            Notice.ShowInformation(string.Join("\n\n", due));
    }
}
