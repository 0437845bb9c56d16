using System.Text;

namespace PatchRestore.Cli;

/// <summary>Standard output or error, which may be a terminal that has closed or a log that cannot grow.</summary>
/// <param name="console">The one to write to.</param>
/// <param name="isEssential">Whether a failure is an error. Otherwise the text is dropped, and the work goes on.</param>
internal sealed class ConsoleWriter(TextWriter console, bool isEssential) : TextWriter
{
    public override Encoding Encoding => console.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            console.Write(value);
        }
        catch (Exception fault) when (fault is IOException or ArgumentOutOfRangeException) // The second is .NET's EFBIG.
        {
            if (isEssential)
                throw new IOException($"Cannot write to standard output: {Cause(fault)}.", fault);
        }
    }

    private static string Cause(Exception fault) => fault is IOException ? fault.Message.TrimEnd('.') : TemporaryFile.TooLarge;
}
