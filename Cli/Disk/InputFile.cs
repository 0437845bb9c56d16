namespace PatchRestore.Cli;

/// <summary>A file that can be sought in and read more than once, even if it is a pipe. Any complaint names it.</summary>
internal sealed class InputFile(string path)
{
    public const string Misnamed = "Its name is not valid UTF-8, so it cannot be opened. Rename it.";

    private byte[]? piped;

    /// <summary>.NET lists such a name with a replacement character, and then cannot find it.</summary>
    public static bool IsMisnamed(string path) => path.Contains('\uFFFD') && !Path.Exists(path);

    public static T Read<T>(string path, Func<Stream, T> read) => new InputFile(path).Read(read);

    public static byte[] AllBytes(Stream file, long start = 0)
    {
        long length = file.Length - start;
        byte[] bytes = length <= Array.MaxLength ? new byte[length] : throw new RestoreException("The file is over 2 GB.");
        file.Position = start;
        file.ReadExactly(bytes);
        return bytes;
    }

    public T Read<T>(Func<Stream, T> read)
    {
        if (piped is null && !File.Exists(path))
            throw new RestoreException(
                Directory.Exists(path) ? $"{path} is a folder, not a file."
                : IsMisnamed(path) ? $"{path}: {Misnamed}"
                : $"There is no file named {path}."
            );
        try
        {
            using Stream file = Open();
            return read(file);
        }
        catch (RestoreException fault)
        {
            throw new RestoreException($"{path}: {fault.Message}", fault);
        }
    }

    public void CopyTo(Stream output)
    {
        using Stream file = Open();
        file.CopyTo(output);
    }

    private Stream Open()
    {
        if (piped is null)
        {
            FileStream file = File.OpenRead(path);
            if (file.CanSeek)
                return file;
            using var bytes = new MemoryStream();
            using (file)
                file.CopyTo(bytes);
            piped = bytes.ToArray();
        }
        return new MemoryStream(piped, writable: false);
    }
}
