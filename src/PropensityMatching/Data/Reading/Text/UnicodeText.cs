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
            return MayChange(text) ? ComposeLatin(text.Normalize(NormalizationForm.FormC)) : text;
        }
        catch (ArgumentException)
        {
            // Half of a surrogate pair has no normal form.
            return text;
        }
    }

    /// <summary>
    /// Composes the accented letters of European languages, since Normalize does nothing under invariant globalization,
    /// which is usual in containers.
    /// </summary>
    public static string ComposeLatin(string text)
    {
        var composed = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            (string plain, string accented) = LettersTaking(letter);
            int index = composed.Length == 0 ? -1 : plain.IndexOf(composed[^1]);
            if (index < 0)
            {
                composed.Append(letter);
            }
            else
            {
                composed[^1] = accented[index];
            }
        }

        return composed.ToString();
    }

    private static (string Plain, string Accented) LettersTaking(char accent) => accent switch
    {
        '\u0300' => ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        '\u0301' => ("AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        '\u0302' => ("AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        '\u0303' => ("ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        '\u0304' => ("AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        '\u0306' => ("AaEeGgIiOoUu", "ĂăĔĕĞğĬĭŎŏŬŭ"),
        '\u0307' => ("CcEeGgIZz", "ĊċĖėĠġİŻż"),
        '\u0308' => ("AEIOUaeiouyY", "ÄËÏÖÜäëïöüÿŸ"),
        '\u030A' => ("AaUu", "ÅåŮů"),
        '\u030B' => ("OoUu", "ŐőŰű"),
        '\u030C' => ("CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        '\u0327' => ("CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        '\u0328' => ("AaEeIiUu", "ĄąĘęĮįŲų"),
        _ => ("", ""),
    };
}
