using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace PatchRestore.HostCheck;

/// <summary>Paint.NET's folder and the plugin's, loaded together and apart from the check's own assemblies.</summary>
internal sealed class Installation : AssemblyLoadContext
{
    public const string PluginName = "PatchRestore";

    private const string SdkName = "PaintDotNet.Effects.Core";

    private readonly string hostFolder,
        pluginFolder;

    /// <exception cref="FileNotFoundException">A folder is not what it should be.</exception>
    public Installation(string hostFolder, string pluginFolder)
        : base("Paint.NET")
    {
        (this.hostFolder, this.pluginFolder) = (Path.GetFullPath(hostFolder), Path.GetFullPath(pluginFolder));
        Version? host = VersionOf(Require(this.hostFolder, SdkName, "the folder of Paint.NET 5.1 or later")),
            plugin = VersionOf(Require(this.pluginFolder, PluginName, "the folder PatchRestore, from Effects or from the zip"));
        Description = $"Patch Restore {plugin} against Paint.NET {host}, "
            + $"with {RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}";
    }

    public string Description { get; }

    public IEnumerable<string> PluginFiles => Directory.GetFiles(pluginFolder, "*.dll").Order(StringComparer.Ordinal);

    /// <summary>The file that the plugin would get in Paint.NET. A host with a runtime of its own may have trimmed it.</summary>
    public string? Find(string assembly) =>
        Shipped(assembly)
        ?? In(hostFolder, assembly)
        ?? (In(hostFolder, "System.Private.CoreLib") is null ? InRunningRuntime(assembly) : null);

    /// <summary>
    /// A process has one runtime, so the running one serves for the host's copy. The exception is where the host's is newer,
    /// as the desktop's WindowsBase and System.Drawing are, which replace empty ones of the runtime.
    /// </summary>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string name = assemblyName.Name!;
        if (Shipped(name) is { } shipped)
            return LoadFromAssemblyPath(shipped);
        string? hosts = In(hostFolder, name);
        if (InRunningRuntime(name) is { } running && (hosts is null || VersionOf(running) >= VersionOf(hosts)))
            return null;
        return LoadFromAssemblyPath(hosts ?? throw new FileNotFoundException($"Neither folder holds {name}.dll."));
    }

    private static bool IsPaintDotNets(string assembly) => assembly.StartsWith("PaintDotNet.", StringComparison.Ordinal);

    private static string? InRunningRuntime(string assembly) =>
        IsPaintDotNets(assembly) ? null : In(RuntimeEnvironment.GetRuntimeDirectory(), assembly);

    private static string? In(string folder, string assembly) =>
        Path.Combine(folder, $"{assembly}.dll") is var path && File.Exists(path) ? path : null;

    private static string Require(string folder, string assembly, string wanted) =>
        In(folder, assembly) ?? throw new FileNotFoundException($"{folder} holds no {assembly}.dll. Give {wanted}.");

    /// <summary>A stand-in that has strayed into the plugin's folder must not answer for the host.</summary>
    private string? Shipped(string assembly) => IsPaintDotNets(assembly) ? null : In(pluginFolder, assembly);

    private static Version? VersionOf(string path)
    {
        try
        {
            return AssemblyName.GetAssemblyName(path).Version;
        }
        catch (BadImageFormatException fault)
        {
            throw new BadImageFormatException($"{path} is not a .NET assembly.", fault);
        }
    }
}
