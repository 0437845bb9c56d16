namespace PatchRestore.Cli;

/// <summary>A hidden file that is deleted when disposed. It has no buffer, so closing it cannot fail.</summary>
internal sealed class TemporaryFile(string folder)
    : FileStream(
        Path.Combine(folder, $".patchrestore-{Guid.NewGuid():N}.tmp"),
        FileMode.CreateNew,
        FileAccess.ReadWrite,
        FileShare.Read,
        bufferSize: 0
    )
{
    public const string TooLarge = "the file would be larger than the system allows";

    public void MoveTo(string target)
    {
        base.Dispose(disposing: true);
        File.Move(Name, target, overwrite: true);
    }

    public override void WriteByte(byte value) => Write([value], 0, 1);

    // In a derived stream, spans are written through this overload too.
    public override void Write(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        try
        {
            base.Write(buffer, offset, count);
        }
        catch (ArgumentOutOfRangeException fault) // How .NET reports EFBIG.
        {
            throw new IOException(TooLarge, fault);
        }
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
            File.Delete(Name);
    }
}
