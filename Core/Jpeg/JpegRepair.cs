using PatchRestore.Execution;
using PatchRestore.Tiling;

namespace PatchRestore.Jpeg;

/// <summary>The compressions that still show in a picture, at its own size or at the one that it was enlarged from.</summary>
/// <param name="Compressions">There is at least one.</param>
/// <param name="Reduced">The picture at its former size, if they were found there.</param>
internal sealed record JpegRepair(Quantisation[] Compressions, ReducedPhoto? Reduced)
{
    /// <summary>Each further grid takes another pass of the network.</summary>
    private const int MostGrids = 4;

    /// <summary>Measures the whole photo, and the area too, which may be a picture too small to be found otherwise.</summary>
    public static JpegRepair? Find(IImageSource photo, Region area, Job job)
    {
        Quantisation[] found = In(photo, Region.Of(photo), job);
        if (area != Region.Of(photo))
            found = [.. found, .. In(photo, area, job).Where(own => !found.Any(other => other.HasGridThrough(own.Origin)))];
        if (found.Length > 0)
            return new(found, Reduced: null);
        return GridPeriod.Reductions(photo, area, job)
            .Select(reduced => new JpegRepair(In(reduced, reduced.Under(area), job), reduced))
            .FirstOrDefault(repair => repair.Compressions.Length > 0);
    }

    public IPlan Plan(IImageSource photo, Region area, FilterOptions options, Job job) =>
        Reduced is null
            ? new FilterPlan(photo, area, new JpegFilter(Compressions), options, job)
            : new EnlargedJpegPlan(photo, area, Reduced, new JpegFilter(Compressions), options);

    private static Quantisation[] In(IImageSource photo, Region area, Job job) =>
        [.. QuantisationSearch.Run(photo, area, job).Take(MostGrids)];
}
