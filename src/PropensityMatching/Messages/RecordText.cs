using System.Globalization;
using System.Text;

namespace PropensityMatching;

/// <summary>A record as the compiler prints it, but the same in every culture.</summary>
internal static class RecordText
{
    public static string Of(object record, Func<StringBuilder, bool> printMembers)
    {
        CultureInfo current = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var members = new StringBuilder();
            printMembers(members);
            return $"{record.GetType().Name} {{ {members} }}";
        }
        finally
        {
            CultureInfo.CurrentCulture = current;
        }
    }
}
