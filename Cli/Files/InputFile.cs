namespace PatchRestore.Cli;

internal static class InputFile
{
    /// <summary>Reads a file that can be sought in, and names it in any complaint.</summary>
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        if (!File.Exists(path))
            throw new RestoreException(
                Directory.Exists(path) ? $"{path} is a folder, not a file." : $"There is no file named {path}."
            );
        try
        {
            using FileStream file = File.OpenRead(path);
            if (file.CanSeek)
                return read(file);
            using var piped = new MemoryStream();
            file.CopyTo(piped);
            piped.Position = 0;
            return read(piped);
        }
        catch (RestoreException fault)
        {
            throw new RestoreException($"{path}: {fault.Message}", fault);
        }
    }
}
