using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace PatchRestore.HostCheck;

/// <summary>Compares the stand-ins' enums and structs with the host's. A wrong number binds, but means something else.</summary>
internal static class ValueTypes
{
    public static void Check(Installation installation, Findings findings)
    {
        Type[] standIns = [.. StandIns()];
        foreach (Type standIn in standIns)
        {
            try
            {
                Assembly host = installation.LoadFromAssemblyName(new AssemblyName(standIn.Assembly.GetName().Name!));
                Type real = host.GetType(standIn.FullName!, throwOnError: true)!;
                if (standIn.IsEnum)
                    CompareEnums(standIn, real, findings);
                else if (!real.IsValueType)
                    findings.Mismatch("struct", $"{real} is not a struct.");
                else if (SizeOf(real) != SizeOf(standIn))
                    findings.Mismatch("struct", $"{real} has {SizeOf(real)} bytes, and its stand-in {SizeOf(standIn)}.");
            }
            catch (Exception fault) when (Findings.IsBindingFault(fault))
            {
                findings.Mismatch(standIn.IsEnum ? "enum" : "struct", $"{standIn} does not load. {Findings.Describe(fault)}");
            }
        }
        findings.Note($"Enums and structs compared: {standIns.Length}");
    }

    private static void CompareEnums(Type standIn, Type real, Findings findings)
    {
        Type expected = standIn.GetEnumUnderlyingType();
        if (!real.IsEnum || real.GetEnumUnderlyingType() != expected)
        {
            findings.Mismatch("enum", $"{real} is not an enum of {expected.Name}, as its stand-in is.");
            return;
        }
        foreach (FieldInfo member in standIn.GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            object? assumed = member.GetRawConstantValue(),
                found = real.GetField(member.Name)?.GetRawConstantValue();
            if (!Equals(assumed, found))
                findings.Mismatch("enum", $"{real}.{member.Name} is {found ?? "absent"}, and its stand-in {assumed}.");
        }
    }

    private static int SizeOf(Type type) => RuntimeHelpers.SizeOf(type.TypeHandle);

    private static IEnumerable<Type> StandIns()
    {
        Assembly check = typeof(ValueTypes).Assembly;
        var context = new AssemblyLoadContext("Stand-ins");
        Assembly[] assemblies = Array.ConvertAll(check.GetManifestResourceNames(), name =>
        {
            using Stream file = check.GetManifestResourceStream(name)!;
            return context.LoadFromStream(file);
        });
        return assemblies.SelectMany(assembly => assembly.ExportedTypes).Where(type => type.IsValueType && !type.IsGenericType);
    }
}
