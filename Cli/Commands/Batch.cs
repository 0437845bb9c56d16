namespace PatchRestore.Cli;

/// <summary>Which photos to read, and where each result goes.</summary>
internal sealed class Batch
{
    private readonly string output;
    private readonly bool writesToFolder;
    private readonly HashSet<string> claimed = new(StringComparer.OrdinalIgnoreCase);

    public Batch(string[] inputs, string output)
    {
        if (inputs.Append(output).Any(string.IsNullOrWhiteSpace))
            throw new RestoreException("A file name is empty.");
        this.output = output;
        Inputs = [.. inputs.SelectMany(Expand)];
        bool several = Inputs.Count > 1 || Directory.Exists(inputs[0]);
        writesToFolder = several || Directory.Exists(output) || Path.EndsInDirectorySeparator(output);
        if (writesToFolder && !Directory.Exists(output) && (File.Exists(output) || PhotoFormat.IsPhotoName(output)))
            throw new RestoreException($"For several photos, -o must name a folder, and {output} names a file.");
    }

    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The photos directly in a folder, in an order that is the same on every system.</summary>
    public static string[] PhotosIn(string folder, string pattern = "*")
    {
        if (!Directory.Exists(folder))
            throw new RestoreException($"There is no folder named {folder}.");
        string[] photos =
        [
            .. Directory
                .EnumerateFiles(folder, pattern)
                .Where(path => PhotoFormat.IsPhotoName(path) && !Path.GetFileName(path).StartsWith('.'))
                .Order(StringComparer.Ordinal),
        ];
        return photos.Length > 0
            ? photos
            : throw new RestoreException($"{Path.Combine(folder, pattern)} holds no {PhotoFormat.Names} file.");
    }

    public void CreateFolder()
    {
        if (writesToFolder)
            Directory.CreateDirectory(output);
    }

    public string OutputFor(string input) => writesToFolder ? Path.Combine(output, Path.GetFileName(input)) : output;

    /// <summary>The output path, unless an earlier photo of the same name has taken it.</summary>
    public string ClaimOutputFor(string input)
    {
        string path = OutputFor(input);
        return claimed.Add(path)
            ? path
            : throw new RestoreException($"Another photo of the same name has already been written to {path}.");
    }

    /// <summary>Windows shells leave wildcards to the program.</summary>
    private static string[] Expand(string input)
    {
        if (Directory.Exists(input))
            return PhotosIn(input);
        string name = Path.GetFileName(input);
        return !File.Exists(input) && name.AsSpan().ContainsAny('*', '?')
            ? PhotosIn(Path.GetDirectoryName(input) is { Length: > 0 } folder ? folder : ".", name)
            : [input];
    }
}
