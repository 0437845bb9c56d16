using System.Reflection;
using PaintDotNet;

namespace PatchRestore.Plugin;

/// <summary>What Paint.NET shows in an effect's tooltip.</summary>
public sealed class SupportInfo : IPluginSupportInfo
{
    internal const string Product = "Patch Restore";

    private static readonly Assembly Own = typeof(SupportInfo).Assembly;

    public string DisplayName => Product;

    public string? Author => Own.GetCustomAttribute<AssemblyCompanyAttribute>()?.Company;

    public string? Copyright => Own.GetCustomAttribute<AssemblyCopyrightAttribute>()?.Copyright;

    public Version? Version => Own.GetName().Version;

    public Uri? WebsiteUri => null;
}
