namespace PatchRestore;

/// <summary>The largest inputs that are accepted. Check a file's header against them before reading its contents.</summary>
public static class Limits
{
    /// <summary>The most pixels in an image.</summary>
    public static long Pixels => 500_000_000;

    /// <summary>The longest side of an image.</summary>
    public static int ImageSide => 262_144;

    /// <summary>The longest side of a kernel.</summary>
    public static int KernelSide => 511;

    /// <summary>The most atoms in a dictionary, besides the constant one.</summary>
    public static int Atoms => 4096;

    /// <summary>Throws a <see cref="RestoreException"/> unless an image of this size is accepted.</summary>
    public static void CheckImage(long width, long height)
    {
        if (width < 1 || height < 1)
            throw new RestoreException($"An image of {width}x{height} has no pixels.");
        if (width > ImageSide || height > ImageSide || width * height > Pixels)
        {
            throw new RestoreException(
                $"An image of {width}x{height} is over the limit of {Pixels / 1_000_000} megapixels and {ImageSide} pixels a side."
            );
        }
    }

    /// <summary>Throws a <see cref="RestoreException"/> unless a kernel of this size is accepted.</summary>
    public static void CheckKernel(long width, long height)
    {
        if (width < 1 || height < 1)
            throw new RestoreException("The kernel is empty.");
        if (width > KernelSide || height > KernelSide)
            throw new RestoreException($"A kernel of {width}x{height} is over the limit of {KernelSide} pixels a side.");
    }
}
