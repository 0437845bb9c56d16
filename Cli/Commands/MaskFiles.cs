namespace PatchRestore.Cli;

/// <summary>The mask of each photo: one file for them all, or a folder of files that are named like the photos.</summary>
internal sealed class MaskFiles(Mask? shared, string[] folder)
{
    /// <param name="path">The file or folder, or null if none was given.</param>
    /// <param name="role">What the user calls such a mask.</param>
    /// <param name="batch">Is told which files are read.</param>
    public static MaskFiles? Open(string? path, string role, Batch batch)
    {
        if (path is null)
            return null;
        string[]? folder = Directory.Exists(path) ? Batch.PhotosIn(path) : null;
        var masks = new MaskFiles(folder is null ? Read(path) : null, folder ?? []);
        foreach (string mask in folder is null ? [path] : batch.Inputs.SelectMany(photo => Matches(photo, folder)))
            batch.AlsoReads(mask, role);
        return masks;
    }

    public Mask For(string photo) => shared ?? Read(Named(photo, folder));

    private static Mask Read(string path) => Mask.FromPicture(PhotoReader.Read(path));

    private static string Named(string photo, string[] masks)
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
    private static string[] Matches(string photo, string[] masks)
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
