using System.Text.RegularExpressions;

namespace PatchRestore.Tests;

/// <summary>Holds Core's source to the layout in docs/development.md. Constants leave no trace in the assembly.</summary>
[TestClass]
public partial class LayoutTests
{
    private const string FrontDoor = "";

    private static readonly string[] Foundations =
    [
        "Execution",
        "Numerics",
        "Images",
        "Dictionaries",
        "Solving",
        "Tiling",
        "Networks",
        "Camera",
    ];

    /// <summary>Each feature may use every foundation, and the features named here.</summary>
    private static readonly Dictionary<string, string[]> Features = new()
    {
        ["Denoising"] = [],
        ["Jpeg"] = [],
        ["Inpainting"] = [],
        ["Deblurring"] = ["Jpeg"],
        ["Dust"] = ["Inpainting"],
        ["WholeImage"] = ["Deblurring"],
        ["Colour"] = [],
        ["Restoring"] = ["Jpeg", "Dust", "Denoising", "Deblurring", "Colour"],
    };

    /// <summary>Each stage of deblurring may use those before it. The pipeline, in the feature's own folder, uses all.</summary>
    private static readonly string[] DeblurringStages = ["Kernels", "Estimation", "Recovery", "Finish", ""];

    private static readonly Source[] Core = Read(Path.Combine(AppContext.BaseDirectory, "CoreSource"));

    [TestMethod]
    public void EachFolderUsesOnlyThoseItMay() => Assert.AreEqual("", string.Join('\n', Trespasses(Core)));

    [TestMethod]
    [DataRow("Images", "Solver.Relaxation", "Solving")]
    [DataRow("Denoising", "BlurKernel.Disc(1)", "Deblurring/Kernels")]
    [DataRow("Deblurring/Estimation", "new LearnedFinish()", "Deblurring/Finish")]
    [DataRow("Deblurring/Finish", "new DeblurOptions()", "Deblurring")]
    [DataRow("Dust", "Restorer.Inpaint()", "the front door")]
    public void ATrespassIsFound(string folder, string code, string owner) =>
        Assert.EndsWith(
            owner, Trespasses([.. Core, new([.. folder.Split('/'), "Planted.cs"], code)]).Single(line => line.Contains("Planted"))
        );

    [TestMethod]
    public void PublicTypesShareOneNamespaceAndInternalOnesTakeTheirFolders()
    {
        foreach (Source file in Core)
        {
            Assert.IsTrue(
                file.Folder == FrontDoor || Foundations.Contains(file.Folder) || Features.ContainsKey(file.Folder),
                file.Name
            );
            foreach (Match type in Declaration().Matches(file.Code))
            {
                string[] folders = type.Value.StartsWith("public", StringComparison.Ordinal) ? [] : file.Path[..^1];
                Assert.Contains($"namespace {string.Join('.', ["PatchRestore", .. folders])};", file.Code, file.Name);
            }
        }
    }

    private static IEnumerable<string> Trespasses(Source[] files)
    {
        ILookup<string, Source> owners = files
            .SelectMany(file => Declaration().Matches(file.Code).Select(type => (Type: type.Groups["name"].Value, File: file)))
            .ToLookup(entry => entry.Type, entry => entry.File);
        return from file in files
               from name in TypeName().Matches(file.Code).Select(match => match.Value).Distinct()
               where owners.Contains(name) && !owners[name].Any(owner => MayUse(file, owner))
               let owner = owners[name].First()
               select $"{file.Name} uses {name} of {(owner.Folder == FrontDoor ? "the front door" : owner.Place)}";
    }

    private static bool MayUse(Source user, Source owner) =>
        (user.Folder, owner.Folder) is ("Deblurring", "Deblurring")
            ? Array.IndexOf(DeblurringStages, owner.Stage) is >= 0 and var stage
                && stage <= Array.IndexOf(DeblurringStages, user.Stage)
            : MayUse(user.Folder, owner.Folder);

    private static bool MayUse(string user, string owner) =>
        user == FrontDoor
        || user == owner
        || (
            Features.TryGetValue(user, out string[] others)
                ? [.. Foundations, .. others]
                : Foundations.TakeWhile(name => name != user)
        ).Contains(owner);

    private static Source[] Read(string root) =>
        Array.ConvertAll(Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories), path => new Source(
            Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar),
            CommentOrText().Replace(File.ReadAllText(path), "")
        ));

    [GeneratedRegex(@"^(public|internal) [a-z ]*(class|struct|interface|enum|record) (?<name>[A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    /// <summary>A capitalised name, unless it is a member after a dot. A namespace before it does not hide it.</summary>
    [GeneratedRegex(@"(?<=[^\w.]|\.\.|(?<!(using|namespace) )PatchRestore(\.\w+)*\.|^)[A-Z]\w*")]
    private static partial Regex TypeName();

    [GeneratedRegex(@"//.*|""[^""{\n]*""")]
    private static partial Regex CommentOrText();

    private sealed record Source(string[] Path, string Code)
    {
        public string Folder => Path.Length > 1 ? Path[0] : FrontDoor;

        public string Stage => Path.Length > 2 ? Path[1] : "";

        public string Place => $"{Folder}/{Stage}".TrimEnd('/');

        public string Name => string.Join('/', Path);
    }
}
