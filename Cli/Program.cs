using System.CommandLine;

namespace PatchRestore.Cli;

internal static class Program
{
    public const int Success = 0,
        Failure = 1,
        WrongUsage = 2,
        Interrupted = 130;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new RootCommand("Restores old photos, fills holes, and undoes blur, dust, noise and JPEG blocks.")
        {
            new RestoreCommand(terminal, cancellation),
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
            terminal.Error(Terminal.Cause(fault));
            return Failure;
        }
    }

    private static int Main(string[] arguments)
    {
        using ConsoleWriter output = new(Console.Out, isEssential: true),
            messages = new(Console.Error, isEssential: false);
        return Run(arguments, new Terminal(output, messages, showsProgress: !Console.IsErrorRedirected), Signals.Listen());
    }
}
