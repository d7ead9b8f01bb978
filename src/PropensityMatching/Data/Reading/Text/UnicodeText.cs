using System.Text;

namespace PropensityMatching;

/// <summary>Gives one spelling to text that Unicode can write in several ways, such as ü and u with two dots.</summary>
internal static class UnicodeText
{
    // Nothing below the combining accents is changed by composing.
    private const char FirstCombining = '\u0300';

    public static bool MayChange(string text) => text.AsSpan().ContainsAnyInRange(FirstCombining, char.MaxValue);

    public static string Compose(string text)
    {
        try
        {
            return MayChange(text) ? text.Normalize(NormalizationForm.FormC) : text;
        }
        catch (ArgumentException)
        {
            // Half of a surrogate pair has no normal form.
            return text;
        }
    }
}
