using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Solving;

namespace PatchRestore.Camera;

/// <summary>Narrow parts of a photo that run its whole length, for measuring what is the same along each row or column.</summary>
internal static class PhotoStrips
{
    /// <summary>In each, a row is a part of one of the area's rows, or if it is turned, of one of its columns.</summary>
    public static Planes[] Of(IImageSource photo, Region area, bool isTurned, int count, int width, Job job) =>
        job.Map(isTurned ? area.Split(1, count) : area.Split(count, 1), cell =>
        {
            Region strip = cell.Centre(isTurned ? cell.Width : width, isTurned ? width : cell.Height).Intersect(cell);
            var canvas = new Canvas(photo, strip, strip);
            SmoothFill.Apply(canvas.Colours, canvas.Known, job.WithThreads(1));
            return isTurned ? canvas.Colours.Map(plane => plane.Transposed()) : canvas.Colours;
        });
}
