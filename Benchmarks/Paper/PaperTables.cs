using System.Globalization;
using PatchRestore.Cli;

namespace PatchRestore.Benchmarks;

/// <summary>Prints the paper's tables in Markdown, with each of our figures before the paper's in brackets.</summary>
internal static class PaperTables
{
    private static readonly string[] Inputs = ["boat.png", "castle.png", "lena.png", "plane.png", "motion_10_45.txt"];

    public static string? FirstMissing(string folder) =>
        Inputs.Select(name => Path.Combine(folder, name)).FirstOrDefault(path => !File.Exists(path))
        ?? (TrainingPhotos(folder) is [] ? Path.Combine(TrainingFolder(folder), "*.jpg") : null);

    public static void Print(string folder, string[] wanted)
    {
        // The bundled dictionary is learned from other photos, since the paper's allow no commercial use.
        Lazy<PatchDictionary> learned = new(() =>
            PatchDictionary.Learn([.. TrainingPhotos(folder).Select(path => (Func<IImageSource>)(() => PhotoReader.Read(path)))])
        );
        using var published = new StreamReader(typeof(PaperTables).Assembly.GetManifestResourceStream("published.tsv")!);
        IEnumerable<string[]> lines = published
            .ReadToEnd()
            .Split('\n')
            .Where(line => line is not ([] or ['#', ..]))
            .Select(line => line.Split('\t'));
        foreach (IGrouping<string, string[]> table in lines.GroupBy(line => line[0], line => line[1..]))
        {
            if (wanted.Length > 0 && !wanted.Contains(table.Key))
                continue;
            Console.WriteLine($"### {CultureInfo.InvariantCulture.TextInfo.ToTitleCase(table.Key)}\n");
            if (table.Key == "synthetic")
                Synthetic([.. table]);
            else if (table.Key == "averaging")
                Averaging(folder, learned.Value, [.. table]);
            else
                Recovery(folder, learned.Value, [.. table], table.Key == "deblurring" ? "Dong et al." : "TV");
            Console.WriteLine();
        }
    }

    private static string TrainingFolder(string folder) => Path.GetFullPath(Path.Combine(folder, "..", "bsds-train"));

    private static string[] TrainingPhotos(string folder) =>
        Directory.Exists(TrainingFolder(folder))
            ? [.. Directory.GetFiles(TrainingFolder(folder), "*.jpg").Order(StringComparer.Ordinal)]
            : [];

    private static void Synthetic(string[][] rows)
    {
        Heading("K", "p", "r", "Atoms recovered, %", "Online learning", "K-SVD");
        foreach (string[] row in rows)
        {
            double rate = Enumerable
                .Range(0, 10)
                .Average(run =>
                    PlantedDictionary.RecoveryRate((int)Number(row[0]), (int)Number(row[1]), (int)Number(row[2]), run)
                );
            Row([.. row[..3], Beside(rate, Number(row[3])), $"({row[4]})", $"({row[5]})"]);
        }
    }

    private static void Averaging(string folder, PatchDictionary learned, string[][] rows)
    {
        Heading("Measurement", "Image", "Best single", "Mean of 1", "2", "3", "4", "5");
        double[] Run(string[] row) => new Experiment(folder, learned, row[1], row[0], 1).Averaging();
        foreach ((string[] row, double[] ours) in Measure(rows, Run))
            Row([.. row[..2], .. ours.Zip(row[2..].Select(Number), Beside)]);
    }

    private static void Recovery(string folder, PatchDictionary learned, string[][] rows, string peer)
    {
        Heading("Measurement", "Noise, %", "Image", "Learned", "DCT", "Adaptive", peer, "Product");
        List<double[]> all = [];
        void Show(string[] names, double[] ours, double[] theirs) =>
            Row([.. names, .. ours[..3].Zip(theirs, Beside), $"({theirs[3]:F2})", $"{ours[3]:F2}"]);
        foreach (
            (string[] row, double[] ours) in Measure(rows, row =>
                new Experiment(folder, learned, row[2], row[0], Number(row[1])).Columns()
            )
        )
        {
            Show(row[..3], ours, [.. row[3..].Select(Number)]);
            all.Add([.. ours, .. row[3..].Select(Number)]);
        }
        double[] means = [.. Enumerable.Range(0, 8).Select(column => all.Average(row => row[column]))];
        Show(["**Mean**", "", ""], means[..4], means[4..]);
    }

    /// <summary>One cell per core, in order.</summary>
    private static ParallelQuery<(string[] Row, double[] Ours)> Measure(string[][] rows, Func<string[], double[]> measure) =>
        System
            .Collections.Concurrent.Partitioner.Create(rows, loadBalance: true)
            .AsParallel()
            .AsOrdered()
            .WithMergeOptions(ParallelMergeOptions.NotBuffered)
            .Select(row => (row, measure(row)));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Beside(double ours, double theirs) => $"{ours:F2} ({theirs:F2})";

    private static void Heading(params string[] names)
    {
        Row(names);
        Row([.. names.Select(_ => "---")]);
    }

    private static void Row(string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
