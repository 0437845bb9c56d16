using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PaintDotNet.Effects;
using PaintDotNet.PropertySystem;

namespace PatchRestore.Plugin;

/// <summary>The last lines of each help: the versions, and which parts of <see cref="OptionalApi"/> work in this host.</summary>
internal static class HostSummary
{
    public static string Of(Func<IEffectDocumentInfo> document, IServiceProvider? services)
    {
        using IDisposable? flattened = OptionalApi.Try(() => OptionalApi.Flatten(document()));
        (string Name, bool Works)[] features =
        [
            ("layers", flattened is not null),
            ("profile", OptionalApi.Try(() => OptionalApi.ReadProfile(document())) is not null),
            ("tabs", OptionalApi.Try(() => OptionalApi.LayOut([], new PropertyCollection([], []))) is not null),
            ("thumbnail", PointChooser.IsOffered),
            ("error box", services is not null && OptionalApi.Try(() => HasErrorBox(services))),
        ];
        return $"{SupportInfo.Product} {new SupportInfo().Version?.ToString(3)}, "
            + $"Paint.NET {typeof(BitmapEffect).Assembly.GetName().Version}, "
            + $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.ProcessArchitecture}.\nHost features: "
            + $"{string.Join(", ", features.Select(feature => $"{feature.Name} {(feature.Works ? "yes" : "NO")}"))}.";
    }

    private static bool HasErrorBox(IServiceProvider services)
    {
        // Compiling the call binds it, and shows no box.
        RuntimeHelpers.PrepareMethod(((Delegate)OptionalApi.ShowError).Method.MethodHandle);
        return OptionalApi.FindErrorBox(services) is not null && OptionalApi.PostToUIThread(services, _ => { });
    }
}
