using System.Globalization;

namespace PatchRestore.Deblurring.Kernels;

/// <summary>The short form of a kernel that users type, such as motion:15,30.</summary>
internal static class KernelDescription
{
    public static BlurKernel? Parse(string description)
    {
        ArgumentNullException.ThrowIfNull(description);
        if (description.Split(':', 2, StringSplitOptions.TrimEntries) is not [string name, string arguments])
            return null;

        switch (name.ToLowerInvariant())
        {
            case "gaussian" when arguments.Count(letter => letter == ',') == 2:
                double[] oval = Numbers("gaussian:ALONG,ACROSS,ANGLE, as in gaussian:1.5,1.1,30", 3);
                return BlurKernel.Gaussian(oval[0], oval[1], oval[2]);
            case "gaussian":
                return BlurKernel.Gaussian(Numbers("gaussian:SIGMA, as in gaussian:1.5, or gaussian:ALONG,ACROSS,ANGLE", 1)[0]);
            case "disc" or "disk":
                return BlurKernel.Disc(Numbers("disc:RADIUS, as in disc:3.5", 1)[0]);
            case "box":
                return BlurKernel.Box(Numbers("box:SIZE, as in box:5", 1)[0]);
            case "motion":
                double[] motion = Numbers("motion:LENGTH,ANGLE, as in motion:12.5,30", 2);
                return BlurKernel.Motion(motion[0], motion[1]);
            default:
                return null;
        }

        double[] Numbers(string form, int count)
        {
            string[] words = arguments.Split(',');
            double[] numbers = new double[count];
            for (int i = 0; i < count; i++)
                if (
                    words.Length != count
                    || !double.TryParse(words[i], NumberStyles.Float, CultureInfo.InvariantCulture, out numbers[i])
                )
                    throw new RestoreException($"The kernel '{description}' should be written {form}.");
            return numbers;
        }
    }
}
