using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Inpainting.Wide;

/// <summary>Makes each pixel of a hole the weighted mean of what the matches over it put there.</summary>
internal sealed class PatchVotes(NearestNeighbourField matches)
{
    private const int Reach = TextureLevel.Reach;

    /// <summary>The most patches that cover one pixel.</summary>
    public const int Most = (2 * Reach + 1) * (2 * Reach + 1);

    private readonly TextureLevel level = matches.Level;
    private readonly Region targets = matches.Targets;
    private readonly double[] weights = new double[matches.Targets.Area];

    /// <summary>What the votes point into.</summary>
    public TextureLevel[] Views => matches.Views;

    /// <summary>Votes in which the best match over each pixel all but prevails, since averaging blurs grain.</summary>
    public static PatchVotes Decisive(NearestNeighbourField matches, Job job)
    {
        var votes = new PatchVotes(matches);
        votes.Weigh(sharpness: 30, rimBias: 1, job);
        return votes;
    }

    /// <summary>Refills the hole from the matches as they are now.</summary>
    public void Cast(Job job)
    {
        Weigh(sharpness: 0.3f, rimBias: 0.5f, job);
        job.For(level.Area.Height, [MethodImpl(Compile.Hot)] (row) =>
        {
            Span<Vote> votes = stackalloc Vote[Most];
            for (int x = level.Area.X, y = level.Area.Y + row; x < level.Area.Right; x++)
            {
                if (!level.IsUnknown(x, y))
                    continue;
                Span<float> pixel = level.Pixel(x, y);
                pixel.Clear();
                foreach (Vote vote in Over(x, y, votes))
                {
                    ReadOnlySpan<float> source = Views[vote.View].Pixel(vote.X, vote.Y);
                    for (int channel = 0; channel < pixel.Length; channel++)
                        pixel[channel] += vote.Share * source[channel];
                }
            }
        });
    }

    /// <summary>The known pixels that are copied to one in or beside the hole. Neighbouring matches mostly agree.</summary>
    /// <param name="x">The pixel's column.</param>
    /// <param name="y">Its row.</param>
    /// <param name="votes">Room for <see cref="Most"/>.</param>
    [MethodImpl(Compile.Hot)]
    public Span<Vote> Over(int x, int y, Span<Vote> votes)
    {
        Region covering = new Region(x, y, 1, 1).Grow(Reach).Intersect(targets);
        Span<double> sums = stackalloc double[Most];
        int count = 0;
        double total = 0;
        for (int row = covering.Y; row < covering.Bottom; row++)
        {
            for (int column = covering.X; column < covering.Right; column++)
            {
                double weight = weights[(row - targets.Y) * targets.Width + column - targets.X];
                if (weight == 0)
                    continue;
                Match match = matches[column, row];
                var vote = new Vote(match.View, x + match.X, y + match.Y, 0);
                if (count == 0 || votes[count - 1] is var last && (last.View, last.X, last.Y) != (vote.View, vote.X, vote.Y))
                    votes[count++] = vote;
                sums[count - 1] += weight;
                total += weight;
            }
        }
        for (int index = 0; index < count; index++)
            votes[index] = votes[index] with { Share = (float)(sums[index] / total) };
        return votes[..count];
    }

    /// <summary>Good matches count for more, and so do those near the rim, which rest on real pixels.</summary>
    private void Weigh(float sharpness, float rimBias, Job job) =>
        job.For(targets.Height, [MethodImpl(Compile.Hot)] (row) =>
        {
            for (int x = targets.X, y = targets.Y + row, at = row * targets.Width; x < targets.Right; x++, at++)
            {
                if (!level.IsTarget(x, y))
                    continue;
                float depth = Math.Min(matches.Depths[y - level.Area.Y, x - level.Area.X], 8);
                weights[at] = Math.Exp(-sharpness * MathF.Log(matches[x, y].Cost + 1e-5f) - rimBias * depth);
            }
        });

    /// <summary>A pixel to copy. The shares of all votes for one place sum to 1.</summary>
    internal readonly record struct Vote(int View, int X, int Y, float Share);
}
