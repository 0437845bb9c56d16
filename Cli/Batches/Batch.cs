namespace PatchRestore.Cli;

/// <summary>Which photos to read, where each result goes, and which other files the command reads and writes.</summary>
internal sealed class Batch
{
    private readonly FileLedger ledger = new();
    private readonly PhotoSearch search;
    private readonly OrderedDictionary<string, FoundPhoto> photos;
    private readonly string output;
    private readonly bool isSeveral,
        writesToFolder;
    private readonly List<string> folders = [];
    private readonly Dictionary<string, string> sideFiles = [];

    public Batch(string[] inputs, string output, bool isRecursive)
    {
        if (inputs.Append(output).Any(string.IsNullOrWhiteSpace))
            throw new RestoreException("A file name is empty.");
        (this.output, search) = (output, new PhotoSearch(isRecursive));
        photos = new(search.Find(inputs).Select(photo => KeyValuePair.Create(photo.Path, photo)));

        // A pattern is a batch however many files happen to match, unless the output is plainly one picture.
        isSeveral =
            inputs.Length > 1
            || Inputs.Count > 1
            || Directory.Exists(inputs[0])
            || (PhotoSearch.IsPattern(inputs[0]) && !PhotoFormat.IsPhotoName(output));
        writesToFolder = NamesFolder(output, "-o");
    }

    public IReadOnlyList<string> Inputs => photos.Keys;

    /// <inheritdoc cref="PhotoSearch.Notes"/>
    public IReadOnlyList<string> Notes => search.Notes;

    /// <summary>What is known, before any work, to fail: each file or folder with the reason.</summary>
    public List<(string Path, string Reason)> Refused => search.Failures;

    /// <summary>The photos whose results are there already, once <see cref="Settle"/> has looked.</summary>
    public List<string> Skipped { get; } = [];

    /// <summary>The photos to work on, once <see cref="Settle"/> has chosen them.</summary>
    public List<string> Pending { get; } = [];

    /// <summary>Declares a file that the command reads besides the photos, so that nothing overwrites it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="role">What the user calls it, such as "the mask".</param>
    public void AlsoReads(string path, string role) => ledger.Reads(path, role);

    /// <summary>Declares a file that the run as a whole writes.</summary>
    /// <inheritdoc cref="AlsoReads"/>
    public void WritesOnce(string path, string role) => ledger.Writes(path, role);

    /// <summary>Declares the file that <see cref="Outcome.WriteSideFile"/> writes for each photo.</summary>
    /// <param name="option">The option that asks for it.</param>
    /// <param name="name">Its value, or null if it was not given.</param>
    /// <param name="suffix">Follows a photo's name where the option names a folder. Null allows only one photo.</param>
    public void AlsoWrites(string option, string? name, string? suffix = null)
    {
        if (name is null)
            return;
        if (suffix is null && Inputs.Count > 1)
            throw new RestoreException($"{option} takes one photo at a time.");
        bool isFolder = suffix is not null && NamesFolder(name, option);
        foreach (string input in Inputs)
        {
            string ownName = Path.GetFileNameWithoutExtension(input) + suffix;
            sideFiles[input] = isFolder ? Path.Combine(name, SubfolderOf(input), ownName) : name;
        }
    }

    /// <summary>Drops the pictures found by entering a folder that has another use, such as that of the results.</summary>
    /// <returns>Their files.</returns>
    public string[] LeaveOut(string folder)
    {
        string identity = FileIdentity.OfFile(folder);
        string[] inside = [.. photos.Values.Where(photo => photo.Descent.Contains(identity)).Select(photo => photo.Path)];
        if (inside.Length == photos.Count)
            throw new RestoreException($"There are no photos outside {folder}, which the command uses for other files.");
        if (inside.Length > 0)
            search.Notes.Add($"{folder} is not searched for photos, because the command uses it for other files.");
        Array.ForEach(inside, path => photos.Remove(path));
        return inside;
    }

    /// <summary>Chooses the photos to work on, holds all the files against each other, and then makes the folders.</summary>
    public void Settle(bool skipsExisting)
    {
        HashSet<string> places = [];
        foreach (string input in Inputs)
        {
            string result = OutputFor(input);
            ledger.Reads(input, "the photo", isReplaceable: true);
            if (!places.Add(FileIdentity.OfPlace(result)))
                Refused.Add((input, $"{input} is left out, because another photo of the same name goes to {result}."));
            else if (skipsExisting && File.Exists(result) && FileStatus.Of(result) is not { IsStream: true })
                Skip(input, result);
            else
                Plan(input, result);
        }
        ledger.Check();
        folders.ForEach(folder => Directory.CreateDirectory(folder));
    }

    /// <summary>Makes a photo's part of the tree, in the folders of results and of side files.</summary>
    public void MakeSubfoldersFor(string input)
    {
        if (!writesToFolder || SubfolderOf(input).Length == 0)
            return;
        foreach (string file in new[] { OutputFor(input), SideFileFor(input) }.OfType<string>())
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
    }

    /// <inheritdoc cref="FoundPhoto.Subfolder"/>
    public string SubfolderOf(string input) => photos[input].Subfolder;

    public string OutputFor(string input) =>
        writesToFolder
            ? Path.Combine(
                output,
                SubfolderOf(input),
                Path.GetFileName(PhotoFormat.IsReadOnlyName(input) ? Path.ChangeExtension(input, ".png") : input)
            )
            : output;

    public string? SideFileFor(string input) => sideFiles.GetValueOrDefault(input);

    private void Skip(string input, string result)
    {
        if (FileIdentity.OfFile(input) == FileIdentity.OfFile(result))
            throw new RestoreException($"--skip-existing cannot tell whether {input} is done, because it is its own output.");
        ledger.Reads(result, "the earlier result");
        Skipped.Add(input);
    }

    private void Plan(string input, string result)
    {
        ledger.Writes(result, $"the result of {input}", resultOf: input);
        if (SideFileFor(input) is { } sideFile)
            ledger.Writes(sideFile, $"the file saved along with {input}");
        Pending.Add(input);
    }

    private bool NamesFolder(string name, string option)
    {
        if (Directory.Exists(name))
        {
            // They may be earlier results, but they may as well be originals.
            foreach (string picture in LeaveOut(name))
                ledger.Reads(picture, "a picture inside the searched folders (--skip-existing would keep it)");
            return true;
        }
        if (!isSeveral && !Path.EndsInDirectorySeparator(name))
            return false;
        if (File.Exists(name) || PhotoFormat.IsPhotoName(name) || string.IsNullOrWhiteSpace(name))
            throw new RestoreException($"For several photos, {option} must name a folder, and '{name}' does not.");
        folders.Add(name);
        return true;
    }
}
