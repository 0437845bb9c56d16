namespace PatchRestore.HostCheck;

/// <summary>Holds the plugin, as it is shipped, against the assemblies of a real Paint.NET. It starts no Paint.NET.</summary>
public static class Program
{
    private const int Fits = 0,
        DoesNotFit = 1,
        CannotCheck = 2;

    private const string Usage = """
        Usage: patchrestore-host-check PAINT.NET-FOLDER PLUGIN-FOLDER

        Prints each way in which Patch Restore does not fit that Paint.NET. PLUGIN-FOLDER holds PatchRestore.dll.
        The exit code is 0 if it fits, 1 if it does not, and 2 if it could not be checked.
        """;

    public static int Main(string[] args) => Run(args, Console.Out, Console.Error);

    public static int Run(string[] arguments, TextWriter output, TextWriter errors)
    {
        if (arguments is not [{ Length: > 0 } hostFolder, { Length: > 0 } pluginFolder])
        {
            bool isAsked = arguments is ["--help" or "-h" or "/?"];
            (isAsked ? output : errors).WriteLine(Usage);
            return isAsked ? Fits : CannotCheck;
        }
        try
        {
            var findings = new Findings(output);
            Check(new Installation(hostFolder, pluginFolder), findings);
            output.WriteLine($"Mismatches: {findings.Mismatches}. Warnings: {findings.Warnings}.");
            return findings.Mismatches == 0 ? Fits : DoesNotFit;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or BadImageFormatException)
        {
            errors.WriteLine($"The check could not be made. {fault.Message}");
            return CannotCheck;
        }
    }

    private static void Check(Installation installation, Findings findings)
    {
        findings.Note(installation.Description);
        References.Check(installation, findings);
        ValueTypes.Check(installation, findings);
        Type[] types = Code.Load(installation, findings);
        Code.Compile(types, findings);
        Effects.Build(types, findings);
    }
}
