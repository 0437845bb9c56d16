namespace PatchRestore.Cli;

/// <summary>
/// A file that appears whole or not at all: it is written under a temporary name beside its own, and then renamed.
/// </summary>
internal sealed class OutputFile
{
    private readonly string target;

    /// <summary>Fails at once if the file could not be written later.</summary>
    public OutputFile(string name)
    {
        if (string.IsNullOrWhiteSpace(name))
            throw new RestoreException("The name of an output file is empty.");
        (Name, target) = (name, Resolve(name));
        if (Directory.Exists(target))
            throw new RestoreException($"Cannot write {name}: it is a folder.");
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new RestoreException($"Cannot write {name}: its folder does not exist.");
        Attempt(() =>
        {
            if (File.Exists(target))
                File.OpenHandle(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            File.Create(TemporaryName(), 1, FileOptions.DeleteOnClose).Dispose();
        });
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public bool Replaces(string path) =>
        string.Equals(
            target,
            Resolve(path),
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
        );

    public void Write(Action<FileStream> write, CancellationToken cancellation) =>
        Attempt(() =>
        {
            string temporary = TemporaryName();
            try
            {
                using (var file = new FileStream(temporary, FileMode.CreateNew))
                {
                    if (!OperatingSystem.IsWindows() && File.Exists(target))
                        File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                    write(file);
                    file.Flush(flushToDisk: true);
                }
                cancellation.ThrowIfCancellationRequested();
                File.Move(temporary, target, overwrite: true);
            }
            finally
            {
                File.Delete(temporary);
            }
        });

    /// <summary>Renaming onto a link would replace the link and not the photo.</summary>
    private static string Resolve(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);

    private string TemporaryName() => Path.Combine(Path.GetDirectoryName(target)!, $".patchrestore-{Guid.NewGuid():N}.tmp");

    private void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The runtime's message ends with the temporary file's name, which means nothing to the user.
            string cause =
                fault is UnauthorizedAccessException
                    ? "permission is denied"
                    : fault.Message.Split([" : '", " '"], 2, default)[0];
            throw new RestoreException($"Cannot write {Name}: {cause.TrimEnd('.')}.", fault);
        }
    }
}
