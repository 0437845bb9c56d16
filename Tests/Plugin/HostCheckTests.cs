using Mono.Cecil;
using Mono.Cecil.Cil;
using PatchRestore.TestHost;

namespace PatchRestore.Plugin.Tests;

/// <summary>The host check, against the test host's assemblies and against copies of them with one fault each.</summary>
[TestClass]
public class HostCheckTests
{
    private const string Sdk = "PaintDotNet.Effects.Core",
        UI = "PaintDotNet.Core",
        Primitives = "PaintDotNet.Primitives",
        Effect = "PropertyBasedBitmapEffect";

    private static readonly Dictionary<string, (string Assembly, Action<ModuleDefinition> Damage)> Faults = new()
    {
        ["older"] = (Sdk, host => host.Assembly.Name.Version = new(5, 13, 0, 0)),
        ["lost type"] = (UI, host => Type(host, "TabPageControlInfo").Name = "Page"),
        ["other return type"] = (Primitives, host => Method(host, "SizeInt32", "get_Width").ReturnType = host.TypeSystem.UInt32),
        ["hidden"] = (UI, host => Method(host, "PropertyControlInfo", "SetValueDisplayName").IsAssembly = true),
        ["lost in an override"] = (Sdk, host => Method(host, "IBitmapEffectRenderInfo", "set_Schedule").Name = "set_Order"),
        ["lost in a generic"] = (UI, host => Method(host, "PropertyControlInfo", "SetValueDisplayName").Name = "Caption"),
        ["not virtual"] = (Sdk, host => Method(host, Effect, "OnCreateConfigUI").Attributes = MethodAttributes.Family),
        ["sealed"] = (Sdk, host => Type(host, Effect).IsSealed = true),
        ["enum value"] = (UI, host => Field(host, "PropertyControlType", "FileChooser").Constant = 11),
        ["enum size"] = (Sdk, host => Field(host, "BitmapEffectRenderingSchedule", "value__").FieldType = host.TypeSystem.Int32),
        ["struct size"] = (Primitives, host => Widen(Type(host, "ColorBgra32"))),
        ["refuses an effect"] = (Sdk, host => Throw<ArgumentException>(Method(host, Effect, ".ctor"))),
        ["refuses a control"] = (UI, host => Throw<ArgumentException>(Method(host, "ControlInfo", "SetPropertyControlType"))),
        ["needs to run"] = (Sdk, host => Throw<InvalidOperationException>(Method(host, Effect, ".ctor"))),
    };

    [TestMethod]
    public void ThePluginFitsTheTestHost()
    {
        (int code, string report) = Check(CopyOfHost("sound"));
        Assert.EndsWith("Mismatches: 0. Warnings: 0.", report.TrimEnd(), report);
        Assert.AreEqual(0, code);
        foreach (Type effect in PluginFolder.Packaged.Effects)
            Assert.Contains($"\n{effect.Name}: ", report);
        Assert.MatchesRegex(@"DeblurEffect: \d\d controls in a TabContainerControlInfo", report);
    }

    [TestMethod]
    [TestCategory("LackingHost")]
    [DataRow("older", "version: PatchRestore needs PaintDotNet.Effects.Core 5.100.0.0, and finds 5.13.0.0")]
    [DataRow("lost type", "reference: PatchRestore needs PaintDotNet.IndirectUI.TabPageControlInfo, which is absent")]
    [DataRow("other return type", "reference: .* System.Int32 PaintDotNet.Rendering.SizeInt32::get_Width.*absent")]
    [DataRow("hidden", "reference: .*SetValueDisplayName.*is not public")]
    [DataRow("lost in an override", "method: .*RestoreEffect.OnInitializeRenderInfo does not compile.*set_Schedule")]
    [DataRow("lost in a generic", "method: .*DropDown`1.Describe does not compile.*SetValueDisplayName")]
    [DataRow("not virtual", "override: .*RestoreEffect.OnCreateConfigUI overrides nothing")]
    [DataRow("sealed", "type: .*RestoreEffect.*sealed")]
    [DataRow("enum value", "enum: .*PropertyControlType.FileChooser is 11, and its stand-in 10")]
    [DataRow("enum size", "enum: .*BitmapEffectRenderingSchedule is not an enum of Int64")]
    [DataRow("struct size", "struct: .*ColorBgra32 has 8 bytes, and its stand-in 4")]
    [DataRow("refuses an effect", "effect: HealEffect could not be made.*ArgumentException")]
    [DataRow("refuses a control", "dialog: DeblurEffect could not describe its dialog.*ArgumentException")]
    public void EachKindOfFaultIsNamed(string fault, string mismatch) => IsNamed(FaultyHost(fault), mismatch);

    [TestMethod]
    [TestCategory("LackingHost")]
    public void AnAbsentAssemblyIsNamed()
    {
        string host = CopyOfHost("absent");
        File.Delete(Path.Combine(host, "PaintDotNet.Windows.dll"));
        IsNamed(host, "assembly: PatchRestore needs PaintDotNet.Windows, which is absent");
    }

    [TestMethod]
    [TestCategory("LackingHost")]
    public void WhatTheHostTrimmedFromItsRuntimeIsNamed()
    {
        string host = CopyOfHost("trimmed"),
            runtime = Path.GetDirectoryName(typeof(object).Assembly.Location);
        foreach (string name in (string[])["System.Private.CoreLib.dll", "System.Runtime.dll"])
            File.Copy(Path.Combine(runtime, name), Path.Combine(host, name), overwrite: true);
        string report = IsNamed(host, "assembly: PatchRestore.Core needs System.Linq, which is absent");
        Assert.DoesNotContain("needs System.Runtime,", report);
    }

    [TestMethod]
    public void WhatTheHostDoesNotAllowIsSaidAndIsNoMismatch()
    {
        (int code, string report) = Check(FaultyHost("needs to run"));
        Assert.Contains("warning effect: DeblurEffect could not be made, so its dialog was not tried", report);
        Assert.AreEqual(0, code, report);
    }

    [TestMethod]
    public void AWrongFolderIsRefusedInWords()
    {
        string plugin = PluginFolder.Packaged.Location,
            broken = CopyOfHost("broken");
        File.WriteAllText(Path.Combine(broken, $"{UI}.dll"), "not a program");
        foreach ((string[] arguments, string reason) in new (string[], string)[]
        {
            ([plugin], "Usage"),
            ([plugin, plugin], "holds no PaintDotNet.Effects.Core.dll"),
            ([broken, broken], "holds no PatchRestore.dll"),
            ([broken, plugin], $"{UI}.dll is not a .NET assembly"),
        })
        {
            using var errors = new StringWriter();
            Assert.AreEqual(2, HostCheck.Program.Run(arguments, TextWriter.Null, errors));
            Assert.Contains(reason, errors.ToString());
        }
    }

    private static (int Code, string Report) Check(string host)
    {
        using var report = new StringWriter();
        return (HostCheck.Program.Run([host, PluginFolder.Packaged.Location], report, report), report.ToString());
    }

    private static string IsNamed(string host, string mismatch)
    {
        (int code, string report) = Check(host);
        Assert.MatchesRegex($"MISMATCH {mismatch}", report, report);
        Assert.AreEqual(1, code, report);
        return report;
    }

    /// <summary>Windows keeps a loaded file, so the copy lies with the tests and is replaced by the next run.</summary>
    private static string CopyOfHost(string name)
    {
        string folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "Hosts", name)).FullName;
        string[] patterns = ["PaintDotNet.*", "System.Windows.Forms", "System.Drawing.Common", "System.Private.Windows.*"];
        foreach (string file in patterns.SelectMany(pattern => Directory.GetFiles(AppContext.BaseDirectory, $"{pattern}.dll")))
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        return folder;
    }

    private static string FaultyHost(string fault)
    {
        (string assembly, Action<ModuleDefinition> damage) = Faults[fault];
        string folder = CopyOfHost(fault);
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var host = ModuleDefinition.ReadModule(
            Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"),
            new ReaderParameters { AssemblyResolver = resolver }
        );
        damage(host);
        host.Write(Path.Combine(folder, $"{assembly}.dll"));
        return folder;
    }

    private static TypeDefinition Type(ModuleDefinition host, string name) => host.Types.Single(type => type.Name == name);

    private static MethodDefinition Method(ModuleDefinition host, string type, string name) =>
        Type(host, type).Methods.Single(method => method.Name == name);

    private static FieldDefinition Field(ModuleDefinition host, string type, string name) =>
        Type(host, type).Fields.Single(field => field.Name == name);

    private static void Widen(TypeDefinition type) => (type.PackingSize, type.ClassSize) = (0, 8);

    private static void Throw<TFault>(MethodDefinition method)
    {
        ILProcessor body = (method.Body = new MethodBody(method)).GetILProcessor();
        body.Emit(OpCodes.Newobj, method.Module.ImportReference(typeof(TFault).GetConstructor([])));
        body.Emit(OpCodes.Throw);
    }
}
