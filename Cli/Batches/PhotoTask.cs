namespace PatchRestore.Cli;

/// <summary>One photo's way from its file to its output. Making one reads the photo, and refuses what can be foreseen.</summary>
internal sealed class PhotoTask
{
    private readonly InputFile source;
    private readonly OutputFile destination;
    private readonly OutputFile? sideFile;
    private readonly PhotoFormat format;
    private readonly bool isInPlace;

    public PhotoTask(string input, Batch batch)
    {
        source = new InputFile(input);
        Photo = source.Read(file => PhotoReader.ReadEvenIfDamaged(file, Limits.CheckImage));
        batch.MakeSubfoldersFor(input);
        destination = new OutputFile(batch.OutputFor(input));
        sideFile = batch.SideFileFor(input) is { } name ? new OutputFile(name) : null;
        format = PhotoFormat.OfName(destination.Name);
        format.CheckSize(Photo);
        isInPlace = FileIdentity.OfFile(input) == FileIdentity.OfFile(destination.Name);
        if (isInPlace && Photo.Metadata.Damage is { } damage)
            throw new RestoreException($"{input} is not overwritten, because it is damaged ({damage}). Choose another output.");
        if (isInPlace && Losses(Photo).FirstOrDefault() is { } loss)
            throw new RestoreException($"{input} is not overwritten, because {loss}. Choose another output.");
    }

    public Photo Photo { get; }

    /// <param name="restored">Null if the photo is unchanged.</param>
    /// <param name="compression">Says how to encode it in a format.</param>
    /// <param name="writeSideFile">See <see cref="Outcome.WriteSideFile"/>.</param>
    /// <param name="cancellation">Stops the files from appearing.</param>
    /// <returns>The warnings for the user.</returns>
    public IEnumerable<string> Write(
        Photo? restored,
        Func<PhotoFormat, Compression> compression,
        Action<string, Stream>? writeSideFile,
        CancellationToken cancellation
    )
    {
        // The photo comes last: it may replace the input, which must survive any failure.
        List<(OutputFile, Action<Stream>)> outputs = [];
        if (sideFile is not null && writeSideFile is not null)
            outputs.Add((sideFile, file => writeSideFile(sideFile.Name, file)));
        bool keepsBytes = restored is null && (isInPlace || source.Read(PhotoFormat.OfContent) == format);
        if (!keepsBytes)
            outputs.Add((destination, file => PhotoWriter.Write(restored ?? Photo, format, compression(format), file)));
        else if (!isInPlace)
            outputs.Add((destination, source.CopyTo));
        OutputFile.WriteTogether(outputs, cancellation);
        return keepsBytes ? [] : Losses(restored ?? Photo).Select(loss => $"{destination.Name}: {loss}.");
    }

    private IEnumerable<string> Losses(Photo photo) => photo.Metadata.Omissions.Concat(format.Losses(photo));
}
