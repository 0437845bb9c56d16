using System.Net;

namespace PatchRestore.Cli;

/// <summary>The report's HTML. Whatever comes from a file or its name goes through <see cref="Text"/>.</summary>
internal static class ReportPage
{
    /// <param name="cards">The photos that are done.</param>
    /// <param name="refused">The files that are not.</param>
    /// <param name="notes">What concerns the whole run.</param>
    public static string Html(List<Card> cards, List<(string Path, string Reason)> refused, IEnumerable<string> notes)
    {
        int changed = cards.Count(card => card.Record.Change > 0);
        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Patch Restore: before and after</title>
            <style>
            {{Style()}}</style>
            <script>
            addEventListener("input", ({ target }) => target.parentNode.style.setProperty("--split", target.value + "%"));
            </script>
            </head>
            <body>
            <header>
            <h1>Before and after</h1>
            <p>{{changed}} changed, {{cards.Count - changed}} unchanged, {{refused.Count}} refused.
            The most changed come first. Drag across a photo to compare.</p>
            {{Paragraphs(notes, "alert")}}
            </header>
            <main>
            {{RefusedList(refused)}}
            {{string.Concat(cards.OrderByDescending(card => card.Record.Change).Select(Comparison))}}
            </main>
            </body>
            </html>

            """;
    }

    private static string RefusedList(List<(string Path, string Reason)> files) =>
        files.Count == 0
            ? ""
            : $"""
                <section class="alert">
                <h2>Refused</h2>
                <dl>
                {string.Join('\n', files.Select(file => $"<dt><bdi>{Text(file.Path)}</bdi></dt><dd>{Text(file.Reason)}</dd>"))}
                </dl>
                </section>
                """;

    private static string Comparison(Card card) =>
        $"""
            <article>
            <h2><bdi>{Text(card.Name)}</bdi></h2>
            <p>{Text(card.Record.Summary)} <a href="{Text(card.Result)}">Open the result</a></p>
            {Paragraphs(card.Record.Remarks, "remark")}
            <div class="comparison" style="--width: {card.Record.Width}; --height: {card.Record.Height}">
            <img loading="lazy" src="{Text(card.After)}" alt="After">
            <img loading="lazy" src="{Text(card.Before)}" alt="Before" class="before">
            <input type="range" autocomplete="off" aria-label="Where before gives way to after">
            </div>
            </article>

            """;

    private static string Paragraphs(IEnumerable<string> texts, string kind) =>
        string.Concat(texts.Select(text => $"<p class=\"{kind}\">{Text(text)}</p>"));

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Style()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("ReportPage.css")!);
        return reader.ReadToEnd();
    }

    /// <summary>One photo on the page, with the URLs of its two previews and of its result.</summary>
    public sealed record Card(string Name, PhotoRecord Record, string Before, string After, string Result);
}
