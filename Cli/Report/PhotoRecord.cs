using System.Text.Json;

namespace PatchRestore.Cli;

/// <summary>What the report says of one photo. It is kept beside the previews, for a run that resumes this one.</summary>
/// <param name="Summary">What was done.</param>
/// <param name="Remarks">The notes and warnings.</param>
/// <param name="Change">The root mean square of the previews' difference, in grey levels.</param>
/// <param name="Width">That of the previews.</param>
/// <param name="Height">Their height.</param>
/// <param name="ResultStamp">Differs once the result has been written again.</param>
internal sealed record PhotoRecord(string Summary, string[] Remarks, double Change, int Width, int Height, string ResultStamp)
{
    private static readonly JsonSerializerOptions Strict = new()
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string StampOf(string path) =>
        new FileInfo(FileIdentity.Resolve(path)) is { Exists: true } file ? $"{file.Length} {file.LastWriteTimeUtc:O}" : "";

    /// <summary>Null if the file is missing or damaged.</summary>
    public static PhotoRecord? Load(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<PhotoRecord>(File.ReadAllBytes(path), Strict) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void Save(Stream file) => JsonSerializer.Serialize(file, this, Strict);
}
