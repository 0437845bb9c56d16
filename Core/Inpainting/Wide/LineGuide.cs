using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Inpainting.Wide;

/// <summary>Draws the lines that pass behind a hole across it, so that the patches over them are matched with lines.</summary>
internal sealed class LineGuide
{
    private const int Reach = LineSearch.Reach,
        HalfWidth = Reach - 1;

    /// <summary>Of a line against both its flanks, in luma, for it to cross another.</summary>
    private const float LeastContrast = 0.1f;

    private readonly TextureLevel level;
    private readonly Dictionary<(int X, int Y), Mark> marks = [];

    public LineGuide(TextureLevel level, int shortestGap, Job job)
    {
        this.level = level;
        var search = new LineSearch(level, shortestGap);
        foreach (Crossing line in search.Find(job))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Trace(line, search.MeanSection(line, atExit: false), search.MeanSection(line, atExit: !line.Leaves));
        }
    }

    public IEnumerable<(int X, int Y, float[] Values)> Pixels =>
        marks.Select(mark => (mark.Key.X, mark.Key.Y, mark.Value.Values));

    /// <summary>Puts the lines into the hole.</summary>
    [MethodImpl(Compile.Hot)]
    public void Draw()
    {
        foreach (((int x, int y), Mark mark) in marks)
            mark.Values.CopyTo(level.Pixel(x, y));
    }

    /// <summary>Offers each patch on a line a source on the same line.</summary>
    [MethodImpl(Compile.Hot)]
    public void Suggest(NearestNeighbourField matches)
    {
        foreach (((int x, int y), Mark mark) in marks)
            matches.Offer(x, y, mark.Source.X - x, mark.Source.Y - y);
    }

    /// <summary>Marks the pixels that no clearer line has taken, fading from one end's cross-section to the other's.</summary>
    [MethodImpl(Compile.Hot)]
    private void Trace(Crossing line, float[] before, float[] after)
    {
        int channels = level.Channels;
        for (float step = 0; step < line.Gap; step += 0.5f)
        {
            for (float side = -HalfWidth; side <= HalfWidth; side += 0.5f)
            {
                (int x, int y) = line.Nearest(step, side);
                bool isInside = (uint)x < (uint)level.Width && (uint)y < (uint)level.Height;
                if (!isInside || !level.IsUnknown(x, y))
                    continue;
                Vector2 offset = new Vector2(x, y) - line.Entry;
                float along = Vector2.Dot(offset, line.Direction),
                    aside = offset.Y * line.Direction.X - offset.X * line.Direction.Y,
                    share = Math.Clamp(along / line.Gap, 0, 1),
                    place = Math.Clamp(aside + Reach, 0, 2 * Reach - 0.01f);
                float[] values = new float[channels];
                for (int channel = 0, at = (int)place * channels; channel < channels; channel++, at++)
                {
                    values[channel] = float.Lerp(
                        float.Lerp(before[at], after[at], share),
                        float.Lerp(before[at + channels], after[at + channels], share),
                        place - (int)place
                    );
                }

                // Where two lines cross, the plain flank of the first must not cut the second.
                float contrast = Math.Min(Math.Abs(values[0] - before[0]), Math.Abs(values[0] - before[2 * Reach * channels]));
                if (
                    marks.TryGetValue((x, y), out Mark taken) && (
                        taken.Line == line || contrast < 2 * taken.Contrast + LeastContrast
                    )
                )
                    continue;
                float source = line.Outside(atExit: share > 0.5f, 0.4f + 0.6f * (step % 8) / 8);
                marks[(x, y)] = new Mark(values, line.Nearest(source, aside), line, contrast);
            }
        }
    }

    private readonly record struct Mark(float[] Values, (int X, int Y) Source, Crossing Line, float Contrast);
}
