using System.Collections;
using System.Reflection;

namespace PatchRestore.HostCheck;

/// <summary>Makes each effect as the menu does, and has it describe its dialog. There is no document, and no window.</summary>
internal static class Effects
{
    private const BindingFlags AnyOfAnInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static void Build(Type[] types, Findings findings)
    {
        Type[] effects = Array.FindAll(types, type => type is { IsPublic: true, IsAbstract: false } && IsEffect(type));
        if (effects is [])
            findings.Mismatch("effect", "Paint.NET would find no effect in the plugin.");
        foreach (Type type in effects)
            if (Make(type, findings) is { } effect)
                DescribeDialog(effect, findings);
    }

    private static bool IsEffect(Type? type) =>
        type is not null && (type.FullName == "PaintDotNet.Effects.EffectBase" || IsEffect(type.BaseType));

    private static object? Make(Type type, Findings findings)
    {
        try
        {
            return Activator.CreateInstance(type);
        }
        catch (Exception fault)
        {
            // The host's base class may need more of a running Paint.NET than there is here. A refused argument is ours.
            bool isOurs = Findings.IsBindingFault(fault) || fault.GetBaseException() is ArgumentException;
            Action<string, string> report = isOurs ? findings.Mismatch : findings.Warn;
            report("effect", $"{type.Name} could not be made, so its dialog was not tried. {Findings.Describe(fault)}");
            return null;
        }
    }

    private static void DescribeDialog(object effect, Findings findings)
    {
        string name = effect.GetType().Name;
        try
        {
            object properties = Call(effect, "OnCreatePropertyCollection")!,
                dialog = Call(effect, "OnCreateConfigUI", properties)!;
            object?[] names = [.. ((IEnumerable)properties).Cast<object>().Select(property => Call(property, "get_Name"))];
            foreach (object? property in names.Where(property => Call(dialog, "FindControlForPropertyName", property) is null))
                findings.Mismatch("dialog", $"{name} has no control for {property}.");
            findings.Note($"{name}: {names.Length} controls in a {dialog.GetType().Name}");
        }
        catch (Exception fault)
        {
            findings.Mismatch("dialog", $"{name} could not describe its dialog. {Findings.Describe(fault)}");
        }
    }

    private static object? Call(object target, string method, params object?[] arguments) =>
        target.GetType().InvokeMember(method, AnyOfAnInstance | BindingFlags.InvokeMethod, null, target, arguments, null);
}
