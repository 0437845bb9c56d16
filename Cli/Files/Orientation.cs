using NetVips;

namespace PatchRestore.Cli;

/// <summary>The eight ways, numbered as in EXIF, in which a file's pixels can lie.</summary>
internal static class Orientation
{
    public static Image Undo(Image image, int orientation)
    {
        using Image tagged = image.Mutate(copy => copy.Set(GValue.GIntType, "orientation", orientation));
        return tagged.Autorot();
    }

    /// <summary>A JPEG as it lay in its file. Any other photo is returned as it is.</summary>
    public static Photo AsStored(Photo photo)
    {
        if (photo.Metadata.Turned is not var (orientation, metadata))
            return photo;

        // The two quarter turns undo each other, and each of the others undoes itself.
        int inverse = orientation switch
        {
            6 => 8,
            8 => 6,
            _ => orientation,
        };
        return Vips.Run(
            "The photo could not be turned",
            () =>
            {
                using Image upright = Vips.View(photo),
                    stored = Undo(upright, inverse);
                Photo turned = Vips.ToPhoto(stored, photo.HasAlpha, metadata);
                GC.KeepAlive(photo);
                return turned;
            }
        );
    }
}
