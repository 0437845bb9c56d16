using System.Reflection;
using System.Runtime.CompilerServices;

namespace PatchRestore.HostCheck;

/// <summary>Has the runtime load and compile the one assembly of the plugin that uses Paint.NET. None of it is run.</summary>
internal static class Code
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>The types that load. Paint.NET, too, begins by asking for all of them.</summary>
    public static Type[] Load(Installation installation, Findings findings)
    {
        try
        {
            return installation.LoadFromAssemblyName(new AssemblyName(Installation.PluginName)).GetTypes();
        }
        catch (ReflectionTypeLoadException faults)
        {
            foreach (Exception fault in faults.LoaderExceptions.OfType<Exception>())
                findings.Mismatch("type", Findings.Describe(fault));
            return [.. faults.Types.OfType<Type>()];
        }
    }

    public static void Compile(Type[] types, Findings findings)
    {
        int count = 0;
        foreach (Type type in types)
        {
            foreach (MethodBase method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)))
            {
                string name = $"{type.FullName}.{method.Name}";
                try
                {
                    if (method is MethodInfo overriding && OverridesNothing(overriding))
                        findings.Mismatch("override", $"{name} overrides nothing, so Paint.NET would never call it.");
                    count += Compile(method) ? 1 : 0;
                }
                catch (Exception fault) when (Findings.IsBindingFault(fault))
                {
                    findings.Mismatch("method", $"{name} does not compile. {Findings.Describe(fault)}");
                }
                catch (ArgumentException fault)
                {
                    findings.Warn("method", $"{name} was not compiled, for want of type arguments. {Findings.Describe(fault)}");
                }
            }
        }
        findings.Note($"Methods compiled: {count}");
    }

    private static bool OverridesNothing(MethodInfo method) =>
        method.IsVirtual && !method.Attributes.HasFlag(MethodAttributes.NewSlot) && method.GetBaseDefinition() == method;

    private static bool Compile(MethodBase method)
    {
        if (method.GetMethodBody() is null)
            return false;
        Type[] own = method.IsGenericMethod ? method.GetGenericArguments() : [],
            parameters = [.. method.DeclaringType!.GetGenericArguments(), .. own];
        RuntimeHelpers.PrepareMethod(method.MethodHandle, [.. parameters.Select(parameter => AnyFor(parameter).TypeHandle)]);
        return true;
    }

    /// <summary>An enum meets each constraint that asks for a value type.</summary>
    private static Type AnyFor(Type parameter) =>
        parameter.GenericParameterAttributes.HasFlag(GenericParameterAttributes.NotNullableValueTypeConstraint)
            ? typeof(DayOfWeek)
            : parameter.GetGenericParameterConstraints().FirstOrDefault() ?? typeof(object);
}
