namespace PatchRestore.Cli;

/// <summary>How far a batch has come, and how long the rest will take at the pace so far.</summary>
/// <param name="total">The photos in the batch.</param>
/// <param name="passed">Those that need no work, such as the ones that an earlier run has done.</param>
/// <param name="clock">Tells the time.</param>
internal sealed class BatchProgress(int total, int passed, TimeProvider clock)
{
    private int position = passed,
        timed;
    private TimeSpan spent;
    private long? started;

    /// <summary>Such as "12 of 200, about 14 min left". The time is known once a photo is done.</summary>
    public override string ToString() =>
        TimeLeft() is { Ticks: > 0 } left ? $"{position} of {total}, about {Words(left)} left" : $"{position} of {total}";

    public void StartPhoto() => (position, started) = (position + 1, clock.GetTimestamp());

    /// <param name="isRestored">A file that is refused takes no time, and says nothing of the pace.</param>
    public void EndPhoto(bool isRestored)
    {
        if (isRestored && started is { } start)
            (timed, spent) = (timed + 1, spent + clock.GetElapsedTime(start));
        started = null;
    }

    private static string Words(TimeSpan time)
    {
        int seconds = (int)Math.Ceiling(time.TotalSeconds),
            minutes = (seconds + 30) / 60;
        return seconds < 90 ? $"{seconds} s"
            : minutes < 90 ? $"{minutes} min"
            : $"{minutes / 60} h {minutes % 60} min";
    }

    private TimeSpan? TimeLeft()
    {
        if (timed == 0)
            return null;
        TimeSpan each = spent / timed,
            ofThisOne = started is { } start ? each - clock.GetElapsedTime(start) : TimeSpan.Zero;
        return each * (total - position) + (ofThisOne > TimeSpan.Zero ? ofThisOne : TimeSpan.Zero);
    }
}
