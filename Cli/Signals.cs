using System.Runtime.InteropServices;

namespace PatchRestore.Cli;

/// <summary>Turns the signals that would end the process in mid-write into a stop that tidies up.</summary>
internal static class Signals
{
    private const PosixSignal FileTooLarge = (PosixSignal)25; // SIGXFSZ
    private static readonly TimeSpan WindowsGrace = TimeSpan.FromSeconds(5);

    /// <returns>Cancelled when the user or the system asks the program to stop.</returns>
    public static CancellationToken Listen()
    {
        var interruption = new CancellationTokenSource();
        Handle(PosixSignal.SIGINT, Interrupt);
        Handle(PosixSignal.SIGTERM, Interrupt);
        Handle(PosixSignal.SIGHUP, HangUp);

        // The write then fails, as it does on a full disk.
        if (!OperatingSystem.IsWindows())
            Handle(FileTooLarge, signal => signal.Cancel = true);
        return interruption.Token;

        // A second one ends the process.
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }

        // A closing terminal may send two. Windows ends the process as soon as the handler returns.
        void HangUp(PosixSignalContext signal)
        {
            signal.Cancel = true;
            interruption.Cancel();
            if (OperatingSystem.IsWindows())
                Thread.Sleep(WindowsGrace);
        }
    }

    /// <summary>A signal is handled on another thread, perhaps after Main has returned, so its handler stays for good.</summary>
    private static void Handle(PosixSignal signal, Action<PosixSignalContext> handler) =>
        _ = GCHandle.Alloc(PosixSignalRegistration.Create(signal, handler));
}
