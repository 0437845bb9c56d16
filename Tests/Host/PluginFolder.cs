using System.Reflection;
using System.Runtime.Loader;
using PaintDotNet.Effects;

namespace PatchRestore.TestHost;

/// <summary>The packaged plugin, loaded as Paint.NET loads it: in a context of its own, through its .deps.json.</summary>
public sealed class PluginFolder : AssemblyLoadContext
{
    private static readonly Lazy<PluginFolder> Loaded = new(() =>
        new PluginFolder(
            Environment.GetEnvironmentVariable("PATCHRESTORE_PLUGIN")
                ?? typeof(PluginFolder)
                    .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                    .Single(data => data.Key == "PluginFolder")
                    .Value!
        )
    );

    private readonly AssemblyDependencyResolver resolver;

    private PluginFolder(string location)
        : base("Patch Restore")
    {
        Location = location;
        string plugin = Path.Combine(location, "PatchRestore.dll");
        resolver = new AssemblyDependencyResolver(plugin);
        Effects =
        [
            .. LoadFromAssemblyPath(plugin)
                .GetExportedTypes()
                .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(EffectBase))),
        ];
    }

    /// <summary>The folder that the build published, or the one in PATCHRESTORE_PLUGIN.</summary>
    public static PluginFolder Packaged => Loaded.Value;

    public string Location { get; }

    public IReadOnlyList<Type> Effects { get; }

    /// <summary>Chooses an effect from the menu.</summary>
    public EffectSession Open(string name, Document document) =>
        new(
            Effects
                .Select(type => (PropertyBasedBitmapEffect)Activator.CreateInstance(type)!)
                .Single(effect => effect.MenuEntry.Name == name),
            document
        );

    /// <summary>The host lends the plugin its SDK and the runtime, and nothing else that the tests may have loaded.</summary>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (resolver.ResolveAssemblyToPath(assemblyName) is { } path)
            return LoadFromAssemblyPath(path);
        return assemblyName.Name!.Split('.')[0] is "PaintDotNet" or "System" or "Microsoft" or "netstandard" or "mscorlib"
            ? null
            : throw new FileNotFoundException($"The plugin folder lacks {assemblyName}.");
    }
}
