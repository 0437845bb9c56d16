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
    private readonly PluginFolder? intact;

    private PluginFolder(string location, PluginFolder? intact = null, string? lacking = null, bool isWhole = true)
        : base("Patch Restore")
    {
        (Location, this.intact) = (location, intact);
        resolver = new AssemblyDependencyResolver(Plugin);
        Assembly plugin = lacking is null ? LoadFromAssemblyPath(Plugin) : LoadFromStream(HostReferences.Break(Plugin, lacking));
        Type[] types = isWhole ? plugin.GetTypes() : TypesThatLoad(plugin);
        Effects = [.. types.Where(type => type.IsPublic && !type.IsAbstract && type.IsSubclassOf(typeof(EffectBase)))];
    }

    /// <summary>The folder that the build published, or the one in PATCHRESTORE_PLUGIN.</summary>
    public static PluginFolder Packaged => Loaded.Value;

    public string Location { get; }

    public string Plugin => Path.Combine(Location, "PatchRestore.dll");

    public IReadOnlyList<Type> Effects { get; }

    /// <summary>As they read in the menu, which Paint.NET sorts by name.</summary>
    public IEnumerable<string> Names =>
        Menu().Select(effect => effect.MenuEntry.Name).Order(StringComparer.CurrentCultureIgnoreCase).Select(name => name.Trim());

    /// <summary>The same plugin, in a host where one of its <see cref="HostReferences"/> does not bind.</summary>
    public PluginFolder Lacking(string reference) => new(Location, this, reference);

    /// <summary>The plugin as a user installs it who copies only some of its files.</summary>
    public PluginFolder CopyTo(string folder, Func<string, bool> isCopied)
    {
        Directory.CreateDirectory(folder);
        foreach (FileInfo file in new DirectoryInfo(Location).GetFiles().Where(file => isCopied(file.Name)))
            file.CopyTo(Path.Combine(folder, file.Name), overwrite: true);
        return new(folder, isWhole: false);
    }

    /// <summary>Chooses an effect from the menu.</summary>
    public EffectSession Open(string name, Document document) =>
        new(Menu().Single(effect => effect.MenuEntry.Name.Trim() == name), document);

    /// <summary>The host lends the plugin its SDK and a runtime without Dataflow, and nothing that the tests loaded.</summary>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (resolver.ResolveAssemblyToPath(assemblyName) is { } path)
            return (intact ?? this).LoadFromAssemblyPath(path);
        string name = assemblyName.Name!;
        return
            name.Split('.')[0] is "PaintDotNet" or "System" or "Microsoft" or "netstandard" or "mscorlib"
            && name != "System.Threading.Tasks.Dataflow"
            ? null
            : throw new FileNotFoundException($"The plugin folder lacks {assemblyName}.");
    }

    private static Type[] TypesThatLoad(Assembly plugin)
    {
        try
        {
            return plugin.GetTypes();
        }
        catch (ReflectionTypeLoadException fault)
        {
            return [.. fault.Types.OfType<Type>()];
        }
    }

    private IEnumerable<PropertyBasedBitmapEffect> Menu() =>
        Effects.Select(type => (PropertyBasedBitmapEffect)Activator.CreateInstance(type)!);
}
