using System.Reflection;

namespace PatchRestore.HostCheck;

/// <summary>Prints what is found at once, since a host's native code may end the process, and each thing once.</summary>
internal sealed class Findings(TextWriter output)
{
    private readonly HashSet<string> printed = [];

    public int Mismatches { get; private set; }

    public int Warnings { get; private set; }

    /// <summary>Whether the runtime refused to bind something, as against code that ran and threw.</summary>
    public static bool IsBindingFault(Exception fault) =>
        fault.GetBaseException() is TypeLoadException or MemberAccessException or InvalidProgramException
            or FileNotFoundException or FileLoadException or BadImageFormatException or ReflectionTypeLoadException;

    public static string Describe(Exception fault) =>
        $"{fault.GetBaseException().GetType().Name}: {fault.GetBaseException().Message.ReplaceLineEndings(" ").Trim()}";

    public void Note(string text) => output.WriteLine(text);

    public void Mismatch(string kind, string text) => Mismatches += Print($"MISMATCH {kind}: {text}");

    /// <summary>What could not be tried, or may do no harm.</summary>
    public void Warn(string kind, string text) => Warnings += Print($"warning {kind}: {text}");

    private int Print(string line)
    {
        if (!printed.Add(line))
            return 0;
        output.WriteLine(line);
        return 1;
    }
}
