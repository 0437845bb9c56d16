namespace PatchRestore.Cli;

/// <summary>
/// The mask of each photo: one file for them all, or a folder of files that are named like the photos, in the same subfolders.
/// </summary>
internal sealed class MaskFiles(Func<string, Mask> maskOf)
{
    /// <param name="path">The file or folder, or null if none was given.</param>
    /// <param name="role">What the user calls such a mask.</param>
    /// <param name="batch">Is told which files are read.</param>
    public static MaskFiles? Open(string? path, string role, Batch batch)
    {
        if (path is null)
            return null;
        if (!Directory.Exists(path))
        {
            Mask shared = Read(path);
            batch.AlsoReads(path, role);
            return new(_ => shared);
        }
        foreach (string mask in batch.LeaveOut(path))
            batch.AlsoReads(mask, role);
        ILookup<string, string> tree = new PhotoSearch(isRecursive: batch.Inputs.Any(photo => batch.SubfolderOf(photo) != ""))
            .Find([path])
            .ToLookup(mask => mask.Subfolder, mask => mask.Path);
        foreach (string mask in batch.Inputs.SelectMany(photo => Matches(photo, tree[batch.SubfolderOf(photo)])))
            batch.AlsoReads(mask, role);
        return new(photo => Read(Named(photo, tree[batch.SubfolderOf(photo)])));
    }

    public Mask For(string photo) => maskOf(photo);

    private static Mask Read(string path) => Mask.FromPicture(PhotoReader.Read(path));

    private static string Named(string photo, IEnumerable<string> masks)
    {
        string stem = Path.GetFileNameWithoutExtension(photo);
        return Matches(photo, masks) switch
        {
            [string only] => only,
            [] => throw new RestoreException($"The folder of masks has none named {stem} or {stem}_mask."),
            var several => throw new RestoreException($"There are several masks for {photo}: {string.Join(", ", several)}."),
        };
    }

    /// <summary>The mask for photo.jpg is photo.png or photo_mask.png, in any format.</summary>
    private static string[] Matches(string photo, IEnumerable<string> masks)
    {
        string stem = Path.GetFileNameWithoutExtension(photo);
        return
        [
            .. masks.Where(mask =>
                (HasStem(mask, stem) || HasStem(mask, stem + "_mask")) && FileIdentity.OfFile(mask) != FileIdentity.OfFile(photo)
            ),
        ];

        static bool HasStem(string path, string stem) =>
            Path.GetFileNameWithoutExtension(path).Equals(stem, StringComparison.OrdinalIgnoreCase);
    }
}
