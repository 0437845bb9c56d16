using Mono.Cecil;

namespace PatchRestore.TestHost;

/// <summary>A plugin's references into Paint.NET, as compiled, each named as in the link check's lists.</summary>
public static class HostReferences
{
    public static bool IsHost(string assembly) => assembly.StartsWith("PaintDotNet.", StringComparison.Ordinal);

    public static IEnumerable<string> Of(ModuleDefinition plugin) =>
        plugin
            .GetMemberReferences()
            .Concat(plugin.GetTypeReferences())
            .Concat(plugin.GetTypes().SelectMany(type => type.Methods))
            .Select(NameOf)
            .OfType<string>()
            .Distinct();

    /// <summary>The members and types that a method's instructions name.</summary>
    public static IEnumerable<MemberReference> UsedBy(MethodDefinition method) =>
        method.HasBody
            ? method.Body.Instructions.Select(instruction => instruction.Operand).OfType<MemberReference>().Select(used =>
                used is MethodSpecification generic ? generic.ElementMethod : used
            )
            : [];

    /// <summary>Null for what is not the host's.</summary>
    public static string? NameOf(MemberReference reference) =>
        reference switch
        {
            TypeReference type when FromHost(type) => $"type [{type.Scope.Name}] {type.GetElementType().FullName}",
            TypeReference => null,
            MethodDefinition { IsVirtual: true, IsReuseSlot: true, DeclaringType.BaseType: { } parent } when FromHost(parent) =>
                $"override {Signature(reference)}",
            _ when FromHost(reference.DeclaringType) =>
                $"member {reference.DeclaringType.GetElementType().FullName}::{Signature(reference)}",
            _ => null,
        };

    /// <summary>A copy of a plugin in which one reference is misspelt, so that no host has it.</summary>
    internal static MemoryStream Break(string path, string name)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        resolver.AddSearchDirectory(Path.GetDirectoryName(path));
        using var plugin = ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver });
        MemberReference[] broken =
        [
            .. plugin
                .GetTypes()
                .SelectMany(type => type.Methods)
                .SelectMany(method => UsedBy(method).Append(method))
                .Union(plugin.GetTypeReferences())
                .Where(reference => NameOf(reference) == name),
        ];
        if (broken is [])
            throw new ArgumentException($"The plugin does not use {name}.", nameof(name));
        Array.ForEach(broken, reference => reference.Name += "Absent");
        var copy = new MemoryStream();
        plugin.Write(copy);
        copy.Position = 0;
        return copy;
    }

    private static bool FromHost(TypeReference type) => IsHost(type.GetElementType().Scope.Name);

    private static string Signature(MemberReference member)
    {
        if (member is not MethodReference method)
            return $"{member.Name} field {Name(((FieldReference)member).FieldType)}";
        string parameters = Names(method.Parameters.Select(parameter => parameter.ParameterType));
        return $"{method.Name}({parameters}) -> {Name(method.ReturnType)}{(method.HasThis ? "" : " static")}";
    }

    private static string Names(IEnumerable<TypeReference> types) => string.Join(", ", types.Select(Name));

    private static string Name(TypeReference type) =>
        type switch
        {
            GenericParameter parameter => $"{(parameter.Type == GenericParameterType.Method ? "!!" : "!")}{parameter.Position}",
            GenericInstanceType generic => $"{Name(generic.ElementType)}<{Names(generic.GenericArguments)}>",
            IModifierType modified => $"{Name(modified.ElementType)} mod({modified.ModifierType.Name})",
            TypeSpecification wrapped => Name(wrapped.ElementType) + (type.IsArray ? "[]" : type.IsPointer ? "*" : "&"),
            _ => type.IsValueType && !type.IsPrimitive ? $"struct {type.FullName}" : type.FullName,
        };
}
