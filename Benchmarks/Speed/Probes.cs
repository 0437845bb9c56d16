using System.Diagnostics;
using MathNet.Numerics.Statistics;
using PatchRestore.Cli;
using PatchRestore.TestHost;

namespace PatchRestore.Benchmarks;

/// <summary>The measurements that need the inside of a process. Times are in seconds.</summary>
internal static class Probes
{
    public static double[] Run(string name, string[] arguments)
    {
        if (name == "network")
            return NetworkRace.Run(arguments[0], Environment.ProcessorCount);
        Photo photo = PhotoReader.Read(arguments[0]);
        return name switch
        {
            "coding" => [PatchesPerSecond(photo)],
            "heal" => Heal(ToDocument(photo)),
            "preview" => Preview(ToDocument(photo)),
            "cancel" => [LongestCancellation(ToDocument(photo))],
            "estimate" => EstimateThenDeblur(photo),
            _ => throw new ArgumentException($"There is no probe named {name}.", nameof(name)),
        };
    }

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static double PatchesPerSecond(Photo photo)
    {
        var load = new CodingLoad(photo.Read(Region.Of(photo).Centre(512, 512)));
        return load.Patches / Enumerable.Range(0, 300).Select(_ => load.Step(Environment.ProcessorCount)).Median();
    }

    /// <summary>The first use in the process, with loading and compiling, and the median of later ones.</summary>
    private static double[] Heal(Document document)
    {
        document.Select((x, y) => double.Hypot(x - document.Width / 2, y - document.Height / 2) < 10);
        Document result = document.Clone();
        double[] times =
        [
            .. Enumerable
                .Range(0, 41)
                .Select(_ => Seconds(() => PluginFolder.Packaged.Open("Heal Selection", document).RenderInto(result))),
        ];
        return [times[0], times[1..].Median()];
    }

    /// <summary>Deblur's first preview of a 400 px selection, with loading and compiling, and the next one.</summary>
    private static double[] Preview(Document document)
    {
        document.Select((x, y) => x is >= 400 and < 800 && y is >= 400 and < 800);
        Document result = document.Clone();
        return
        [
            .. Enumerable
                .Range(0, 2)
                .Select(_ => Seconds(() => PluginFolder.Packaged.Open("Deblur", document).RenderInto(result))),
        ];
    }

    /// <summary>
    /// The longest wait from a slider move until every render thread is back, over many moments in each kind of work.
    /// </summary>
    private static double LongestCancellation(Document document)
    {
        (string Effect, Document Layer, (string Label, object Value)[] Settings)[] cases =
        [
            ("Deblur", document, []),
            ("Deblur", document, [("Adapt", true)]),
            ("Remove Shake", document, []),
            ("Remove Dust and Scratches", document, []),
            ("Remove Camera Noise", document, [("Adapt", true)]),
            ("Inpaint Selection", document.Clone().Select((x, y) => double.Hypot(x - 1000, y - 1000) < 300), []),
            ("Inpaint Selection", document.Clone().Select((x, y) => (x + 2 * y) % 90 < 4), []),
        ];
        Document result = document.Clone();
        double longest = 0;
        foreach ((string effect, Document layer, (string Label, object Value)[] settings) in cases)
        {
            for (double delay = 2.5; delay > 0.03; delay *= 0.7)
            {
                EffectSession session = PluginFolder.Packaged.Open(effect, layer);
                Array.ForEach(settings, setting => session.Dialog[setting.Label] = setting.Value);
                using var slider = new CancellationTokenSource();
                Task render = Task.Factory.StartNew(
                    () => session.RenderInto(result, slider.Token),
                    TaskCreationOptions.LongRunning
                );
                Thread.Sleep(TimeSpan.FromSeconds(delay));
                slider.Cancel();
                longest = Math.Max(longest, Seconds(render.Wait));
            }
        }
        return longest;
    }

    private static double[] EstimateThenDeblur(Photo photo)
    {
        BlurFinding? blur = null;
        return
        [
            Seconds(() => blur = Restorer.FindBlur(photo)),
            Seconds(() => Restorer.UndoBlur(photo, blur!).Stream((_, _) => { })),
        ];
    }

    private static Document ToDocument(Photo photo)
    {
        var document = new Document(photo.Width, photo.Height);
        for (int y = 0; y < photo.Height; y++)
        {
            Span<byte> row = photo.Row(y);
            for (int x = 0; x < photo.Width; x++)
                ((ReadOnlySpan<byte>)[row[3 * x + 2], row[3 * x + 1], row[3 * x], byte.MaxValue]).CopyTo(document[x, y]);
        }
        return document;
    }
}
