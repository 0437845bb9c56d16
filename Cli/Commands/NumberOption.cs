using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace PatchRestore.Cli;

/// <summary>A number within limits, written the same way in every locale. Null when it is not given.</summary>
internal sealed class NumberOption<T> : Option<T?>
    where T : struct, INumber<T>
{
    public NumberOption(string name, string valueName, T least, T most, string description)
        : base(name)
    {
        (HelpName, Description) = (valueName, description);
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (
                T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
                && value >= least
                && value <= most
            )
                return value;
            string kind =
                typeof(T) == typeof(int) ? "a whole number"
                : text.Contains(',') ? "a number, with a decimal point,"
                : "a number";
            result.AddError(
                string.Create(CultureInfo.InvariantCulture, $"{name} must be {kind} from {least} to {most}, not '{text}'.")
            );
            return null;
        };
    }
}
