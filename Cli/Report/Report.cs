using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace PatchRestore.Cli;

/// <summary>
/// The files of --report: a page, and beside it a folder with two previews and a record for each photo. Those are written as
/// each photo is done, so no pixels are kept, and a browser loads only the ones in view.
/// </summary>
internal sealed partial class Report
{
    private readonly Batch batch;
    private readonly string page,
        folder;
    private readonly List<ReportPage.Card> cards = [];
    private readonly List<(string Path, string Reason)> refused = [];

    /// <summary>Declares the report's files to a batch that is not settled yet.</summary>
    public Report(string page, Batch batch)
    {
        if (Path.GetExtension(page).ToUpperInvariant() is not (".HTML" or ".HTM"))
            throw new RestoreException($"Cannot write the report '{page}': its name must end in .html.");
        (this.page, this.batch, folder) = (page, batch, Path.ChangeExtension(page, null) + "_files");
        batch.LeaveOut(folder);
        batch.WritesOnce(page, "the report");
        foreach (string file in batch.Inputs.SelectMany(input => FilesOf(input).All).Distinct())
            batch.WritesOnce(file, "the report");
    }

    [GeneratedRegex(@"^[0-9a-f]{16}(-before\.jpg|-after\.jpg|\.json)$")]
    private static partial Regex OwnName { get; }

    /// <summary>Fails at once if the page could not be written later. The batch must have made its folders.</summary>
    public void Open()
    {
        _ = new OutputFile(page);
        Directory.CreateDirectory(folder);
    }

    public void Add(string input, FinishedPhoto photo)
    {
        using Preview before = new(photo.Before);
        using Preview? changed = photo.After is null ? null : new(photo.After);
        Preview after = changed ?? before;
        double change = after.DifferenceFrom(before);
        var record = new PhotoRecord(
            photo.Summary ?? (change > 0 ? "Changed." : "Unchanged."),
            [.. photo.Remarks.Select(remark => WithoutName(remark, input))],
            change,
            before.Width,
            before.Height,
            PhotoRecord.StampOf(batch.OutputFor(input))
        );

        // Not cancelled, since the photo is done and belongs on the page.
        PhotoFiles files = FilesOf(input);
        OutputFile.WriteTogether(
            [
                (new(files.Before), file => file.Write(before.ToJpeg())),
                (new(files.After), file => file.Write(after.ToJpeg())),
                (new(files.Record), record.Save),
            ],
            CancellationToken.None
        );
        Show(input, record);
    }

    /// <summary>Adds a skipped photo: as this report last showed it if that still holds, or else from its files.</summary>
    public void AddEarlier(string input)
    {
        string result = batch.OutputFor(input);
        PhotoFiles files = FilesOf(input);
        PhotoRecord? kept = files.All.All(File.Exists) ? PhotoRecord.Load(files.Record) : null;
        if (kept is not null && kept.ResultStamp == PhotoRecord.StampOf(result))
        {
            Show(input, kept);
            return;
        }
        (Photo before, Photo after) = (Read(input), Read(result));
        if ((before.Width, before.Height) != (after.Width, after.Height))
            throw new RestoreException($"{result} has another size.");
        Add(input, new(before, after, "Skipped, because its output was there already.", []));

        static Photo Read(string path) => InputFile.Read(path, file => PhotoReader.ReadEvenIfDamaged(file, Limits.CheckImage));
    }

    public void AddRefused(string path, string reason) => refused.Add((path, WithoutName(reason, path)));

    public void Write(bool isInterrupted)
    {
        int shown = batch.Inputs.Intersect(cards.Select(card => card.Name).Concat(refused.Select(file => file.Path))).Count();
        string interruption = $"The run was interrupted, with {batch.Inputs.Count - shown} to go. --skip-existing resumes it.",
            html = ReportPage.Html(cards, refused, isInterrupted ? batch.Notes.Prepend(interruption) : batch.Notes);
        new OutputFile(page).Write(file => file.Write(Encoding.UTF8.GetBytes(html)), CancellationToken.None);
        if (!isInterrupted)
            DeleteStaleFiles();
    }

    private static string WithoutName(string message, string path) =>
        message.StartsWith($"{path}: ", StringComparison.Ordinal) ? message[(path.Length + 2)..] : message;

    private void Show(string input, PhotoRecord record)
    {
        PhotoFiles files = FilesOf(input);
        cards.Add(new(input, record, Address(files.Before), Address(files.After), Address(batch.OutputFor(input))));
    }

    /// <summary>The previews of an earlier report of this name would be passed on with the page, unseen.</summary>
    private void DeleteStaleFiles()
    {
        HashSet<string> used =
        [
            .. batch
                .Inputs.SelectMany(input => FilesOf(input).All.Concat([input, batch.OutputFor(input)]))
                .Select(FileIdentity.OfPlace),
        ];
        foreach (string file in Directory.GetFiles(folder))
            if (OwnName.IsMatch(Path.GetFileName(file)) && !used.Contains(FileIdentity.OfPlace(file)))
                File.Delete(file);
    }

    /// <summary>Named by a hash, since a photo's own name may be too long, or be shared with one in another folder.</summary>
    private PhotoFiles FilesOf(string input)
    {
        string pair = $"{Address(input)} {Address(batch.OutputFor(input))}",
            stem = Path.Combine(folder, $"{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(pair)):x16}");
        return new($"{stem}-before.jpg", $"{stem}-after.jpg", $"{stem}.json");
    }

    /// <summary>A file's URL, as seen from the page.</summary>
    private string Address(string path)
    {
        string relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(page))!, path);
        return Path.IsPathRooted(relative) // On another drive.
            ? new Uri(relative).AbsoluteUri
            : string.Join('/', relative.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
    }

    private sealed record PhotoFiles(string Before, string After, string Record)
    {
        public string[] All => [Before, After, Record];
    }
}
