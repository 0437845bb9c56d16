using System.CommandLine;
using System.Runtime.InteropServices;

namespace PatchRestore.Cli;

internal static class Program
{
    public const int Success = 0,
        Failure = 1,
        WrongUsage = 2,
        Interrupted = 130;
    private const PosixSignal FileTooLarge = (PosixSignal)25; // SIGXFSZ

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("Fills scratches and unwanted objects, undoes blur, and removes dust, noise and JPEG blocks.")
        {
            new InpaintCommand(terminal, cancellation),
            new DustCommand(terminal, cancellation),
            new DeblurCommand(terminal, cancellation),
            new DenoiseCommand(terminal, cancellation),
            new DejpegCommand(terminal, cancellation),
            new LearnCommand(terminal, cancellation),
        };

        // With response files on, a photo named @home.png would be read as a list of arguments.
        ParseResult parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            terminal.Error(
                parsed.UnmatchedTokens is [string unknown, ..]
                    ? $"'{unknown}' is not understood. See --help."
                    : parsed.Errors[0].Message
            );
            return WrongUsage;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, Output = terminal.Output });
        }
        catch (OperationCanceledException)
        {
            terminal.Error("Interrupted.");
            return Interrupted;
        }
        catch (Exception fault) when (Terminal.IsExpected(fault))
        {
            terminal.Error(fault);
            return Failure;
        }
    }

    private static int Main(string[] arguments)
    {
        using var interruption = new CancellationTokenSource();

        // The first signal lets the work stop and tidy up. A second one ends the process.
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }
        using var onControlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

        // Left alone, a limit on file sizes ends the process in mid-write. This way the write fails, and is tidied up.
        // The signal is handled on another thread, perhaps after Main has returned, so the handler stays for good.
        if (!OperatingSystem.IsWindows())
            _ = GCHandle.Alloc(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        return Run(
            arguments,
            new Terminal(Console.Out, Console.Error, showsProgress: !Console.IsErrorRedirected),
            interruption.Token
        );
    }
}
