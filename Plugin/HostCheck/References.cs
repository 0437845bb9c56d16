using Mono.Cecil;

namespace PatchRestore.HostCheck;

/// <summary>
/// Looks up, in the files themselves, every assembly, type and member that the plugin's folder names. That covers the host's
/// copy of the runtime, which cannot be loaded, and access, which the compiler of the runtime leaves until a call is made.
/// </summary>
internal static class References
{
    public static void Check(Installation installation, Findings findings)
    {
        using var resolver = new Resolver(installation);
        int count = 0;
        foreach (string name in installation.PluginFiles.Select(path => Path.GetFileNameWithoutExtension(path)))
        {
            // The plugin uses a small part of each library, and may never reach what is lacking.
            Action<string, string> report =
                name.StartsWith(Installation.PluginName, StringComparison.Ordinal) ? findings.Mismatch : findings.Warn;
            ModuleDefinition module = resolver.Resolve(new AssemblyNameReference(name, null)).MainModule;
            foreach (AssemblyNameReference needed in module.AssemblyReferences)
            {
                if (installation.Find(needed.Name) is null)
                    report("assembly", $"{name} needs {needed.Name}, which is absent.");
                else if (resolver.Resolve(needed).Name.Version is var found && found < needed.Version)
                    report("version", $"{name} needs {needed.Name} {needed.Version}, and finds {found}.");
            }
            foreach (MemberReference reference in module.GetTypeReferences().Concat(module.GetMemberReferences()))
            {
                count++;
                if (FaultOf(reference) is { } fault)
                    report("reference", $"{name} needs {reference.FullName}, which {fault}.");
            }
        }
        findings.Note($"References looked up: {count}");
    }

    private static string? FaultOf(MemberReference reference)
    {
        // The runtime makes up the members of arrays.
        if (reference.DeclaringType is ArrayType || reference.DeclaringType?.GetElementType() is TypeDefinition)
            return null;
        try
        {
            return reference.Resolve() switch
            {
                null => "is absent",
                TypeDefinition { IsNotPublic: true }
                or MethodDefinition { IsPublic: false, IsFamily: false, IsFamilyOrAssembly: false }
                or FieldDefinition { IsPublic: false, IsFamily: false, IsFamilyOrAssembly: false } => "is not public",
                MethodDefinition method when method.HasThis != ((MethodReference)reference).HasThis =>
                    method.IsStatic ? "is static" : "is not static",
                _ => null,
            };
        }
        catch (AssemblyResolutionException fault)
        {
            // One that is named directly has been reported, and its members need not be.
            string absent = fault.AssemblyReference.Name;
            return reference.Module.AssemblyReferences.Any(named => named.Name == absent) ? null : $"needs the absent {absent}";
        }
    }

    private sealed class Resolver(Installation installation) : IAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> opened = [];

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

        public AssemblyDefinition Resolve(AssemblyNameReference name)
        {
            if (opened.TryGetValue(name.Name, out AssemblyDefinition? assembly))
                return assembly;
            string path = installation.Find(name.Name) ?? throw new AssemblyResolutionException(name);
            try
            {
                return opened[name.Name] = AssemblyDefinition.ReadAssembly(path, new() { AssemblyResolver = this });
            }
            catch (BadImageFormatException fault)
            {
                throw new BadImageFormatException($"{path} is not a .NET assembly.", fault);
            }
        }

        public void Dispose()
        {
            foreach (AssemblyDefinition assembly in opened.Values)
                assembly.Dispose();
        }
    }
}
