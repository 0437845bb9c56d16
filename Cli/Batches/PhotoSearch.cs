namespace PatchRestore.Cli;

/// <summary>Finds the photos that the user's files, folders and patterns stand for.</summary>
/// <param name="isRecursive">Whether subfolders are entered.</param>
internal sealed class PhotoSearch(bool isRecursive)
{
    /// <summary>What was passed over, each as a sentence for the user.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The subfolders that could not be read, each with the reason.</summary>
    public List<(string Folder, string Reason)> Failures { get; } = [];

    /// <summary>The photos directly in a folder.</summary>
    public static string[] In(string folder) =>
        [.. new PhotoSearch(isRecursive: false).Under(folder, "*", place: "").Select(photo => photo.Path)];

    /// <summary>Windows shells leave wildcards to the program.</summary>
    public static bool IsPattern(string input) => !Path.Exists(input) && Path.GetFileName(input.AsSpan()).ContainsAny('*', '?');

    /// <summary>In an order that is the same on every system. In a tree, each of several folders keeps its own name.</summary>
    public FoundPhoto[] Find(string[] inputs) =>
        [.. inputs.SelectMany(input => Find(input, isRecursive && inputs.Length > 1)).DistinctBy(photo => photo.Path)];

    private static string NameOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    private static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    /// <summary>The thumbnails and recycle bins that Windows and network drives keep are no part of an album.</summary>
    private static bool IsTheSystems(DirectoryInfo folder) =>
        IsHidden(folder.Name) || (folder.Exists && folder.Attributes.HasFlag(FileAttributes.Hidden)) || folder.Name == "@eaDir";

    private List<FoundPhoto> Find(string input, bool keepsName)
    {
        if (Directory.Exists(input))
            return Under(input, "*", keepsName ? NameOf(input) : "");
        return IsPattern(input)
            ? Under(Path.GetDirectoryName(input) is { Length: > 0 } folder ? folder : ".", Path.GetFileName(input), "")
            : [new FoundPhoto(input, "", [])];
    }

    private List<FoundPhoto> Under(string root, string pattern, string place)
    {
        if (!Directory.Exists(root))
            throw new RestoreException($"There is no folder named {root}.");
        List<FoundPhoto> photos = [];
        int earlierNotes = Notes.Count;
        Visit(root, place, []);
        if (photos.Count > 0)
            return photos;
        string? hint = Notes.ElementAtOrDefault(earlierNotes);
        throw new RestoreException($"{Path.Combine(root, pattern)} holds no {PhotoFormat.Names} file. {hint}");

        void Visit(string folder, string subfolder, string[] descent)
        {
            string[] files = [.. Directory.EnumerateFiles(folder, pattern).Order(StringComparer.Ordinal)];
            photos.AddRange(
                files
                    .Where(path => !IsHidden(path) && (PhotoFormat.IsPhotoName(path) || PhotoFormat.IsReadOnlyName(path)))
                    .Select(path => new FoundPhoto(path, subfolder, descent))
            );
            if (files.Count(ForeignFormats.IsRawOrHeicName) is > 0 and var count)
                Notes.Add($"{folder}: Camera RAW and HEIC files ({count} here) cannot be read. Export them as TIFF first.");
            if (!isRecursive)
                return;
            foreach (string child in Directory.GetDirectories(folder).Order(StringComparer.Ordinal))
                Enter(child, subfolder, descent);
        }

        void Enter(string folder, string parent, string[] descent)
        {
            try
            {
                var entry = new DirectoryInfo(folder);
                if (InputFile.IsMisnamed(folder))
                    Failures.Add((folder, InputFile.Misnamed));
                else if (entry.LinkTarget is not null)
                    Notes.Add($"{folder} is a link to a folder, and is not entered.");
                else if (!IsTheSystems(entry))
                    Visit(folder, Path.Combine(parent, entry.Name), [.. descent, FileIdentity.OfFile(folder)]);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                Failures.Add((folder, $"The folder cannot be read. {fault.Message}"));
            }
        }
    }
}
