using System.Reflection;

namespace PatchRestore.Plugin;

/// <summary>Notices a plugin that was copied without its other files. It uses nothing of Core, which may be one.</summary>
internal static class Installation
{
    private static readonly string[] Needed = ["PatchRestore.Core", "MathNet.Numerics", "System.Threading.Tasks.Dataflow"];

    /// <summary>What is missing and what to do about it, in words for the user. Null if all is there.</summary>
    public static string? Fault { get; } =
        Needed.Where(name => !Loads(name)).Select(name => $"{name}.dll").ToArray() is [_, ..] missing
            ? $"{SupportInfo.Product} is not fully installed, so the image is unchanged. It lacks {string.Join(", ", missing)}. "
                + $"Close Paint.NET, delete {typeof(Installation).Assembly.Location}, and run the setup, "
                + "or copy the whole PatchRestore folder from the zip into the Effects folder."
            : null;

    private static bool Loads(string name)
    {
        try
        {
            Assembly.Load(name);
            return true;
        }
        catch (Exception fault) when (fault is IOException or BadImageFormatException)
        {
            return false;
        }
    }
}
