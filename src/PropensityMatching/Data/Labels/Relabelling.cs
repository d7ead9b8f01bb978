using System.Text;
using System.Text.RegularExpressions;

namespace PropensityMatching;

/// <summary>
/// Puts labels into the names of model columns, and into the library's sentences. A column may be named like an
/// ordinary word, such as "time" or "weight", so a name is replaced only where a sentence would put a column.
/// </summary>
internal sealed partial class Relabelling(StudyData data)
{
    private const string Factor = "factor(";

    // The longest first, so that "age group" is not read as "age".
    private readonly string[] _columns = [.. data.ColumnNames
        .GroupBy(name => name)
        .Where(alike => alike.Key.Length > 0 && alike.Count() == 1)
        .Select(alike => alike.Key)
        .OrderByDescending(name => name.Length)];

    private readonly Dictionary<string, string[]> _levels = [];

    private readonly bool _hasLabels = data.Slots.Any(slot => slot.Label is not null || !slot.LevelLabels.IsEmpty);

    /// <summary>The label of a model column, such as <c>factor(grade)3</c> or <c>age:sexM</c>.</summary>
    public string OfTerm(string term)
    {
        if (!_hasLabels)
        {
            return term;
        }

        var parts = new List<string>();
        for (int start = 0; start < term.Length;)
        {
            if (Read(term, start) is not { } variable || (variable.End < term.Length && term[variable.End] != ':'))
            {
                return Replace(term, (_, _) => true);
            }

            parts.Add(variable.Label);
            start = variable.End + 1;
        }

        return string.Join(" × ", parts);
    }

    public string OfSentence(string sentence)
    {
        bool IsPlaceForColumn(int start, int end) =>
            StandsBeforeColumn().IsMatch(sentence.AsSpan(0, start))
            && StandsAfterColumn().IsMatch(sentence.AsSpan(end));

        return _hasLabels ? Replace(sentence, IsPlaceForColumn) : sentence;
    }

    private static bool IsPartOfName(string text, int position) =>
        position < text.Length
        && (char.IsLetterOrDigit(text[position])
            || text[position] == '_'
            || (text[position] == '.' && IsPartOfName(text, position + 1)));

    private static bool Has(string text, int position, string wanted) =>
        text.AsSpan(position).StartsWith(wanted, StringComparison.Ordinal);

    // "Over" leads to a column in "of death over months", and not in "rises over time".
    [GeneratedRegex(
        @"(^|[('*:/^]|[-+,;*/:] |\b(of|on|in|by|for|from|and|weights?|strata|clusters|sizes|imputed) "
            + @"|\b(competing with|with event|entering at) |\bof [^,;]+ over |\bfrom [^,;]+ to )$",
        RegexOptions.RightToLeft)]
    private static partial Regex StandsBeforeColumn();

    [GeneratedRegex(@"^($|[)'*:/^,;.]| [-+*/(=<>]| (over|and|to|at|up|in|by|from|with|within)\b)")]
    private static partial Regex StandsAfterColumn();

    private string Replace(string text, Func<int, int, bool> isPlaceForColumn)
    {
        var result = new StringBuilder();
        for (int position = 0; position < text.Length;)
        {
            bool startsWord = position == 0 || !IsPartOfName(text, position - 1);
            if (startsWord && Read(text, position) is { } variable && isPlaceForColumn(position, variable.End))
            {
                result.Append(variable.Label);
                position = variable.End;
            }
            else
            {
                result.Append(text[position]);
                position++;
            }
        }

        return result.ToString();
    }

    /// <summary>The column, perhaps with a level, that is named at a position; null if none is.</summary>
    private Variable? Read(string text, int start)
    {
        bool isFactor = Has(text, start, Factor);
        int nameStart = isFactor ? start + Factor.Length : start;
        string quote = Has(text, nameStart, "`") ? "`" : "";
        string closing = isFactor ? $"{quote})" : quote;
        nameStart += quote.Length;
        foreach (string column in _columns.Where(column => Has(text, nameStart, column)))
        {
            if (!Has(text, nameStart + column.Length, closing))
            {
                continue;
            }

            int end = nameStart + column.Length + closing.Length;

            // A balance table writes "size: large", and a model "sizelarge".
            int levelStart = Has(text, end, ": ") ? end + 2 : end;
            string? level = LevelsOf(column, isFactor || levelStart > end).FirstOrDefault(
                level => Has(text, levelStart, level) && !IsPartOfName(text, levelStart + level.Length));
            if (level is not null)
            {
                string label = $"{data.Labels.Of(column)}: {data.Labels.Of(column, level)}";
                return new Variable(label, levelStart + level.Length);
            }

            if (!IsPartOfName(text, end))
            {
                return WithValues(text, column, end);
            }
        }

        return null;
    }

    /// <summary>The column that ends at a position, with the labels of any levels in "status = 1 or 2".</summary>
    private Variable WithValues(string text, string column, int end)
    {
        string label = data.Labels.Of(column);
        string[] labelled = [.. data.SlotOf(column).LevelLabels.Keys.OrderByDescending(level => level.Length)];
        for (string joint = " = "; Has(text, end, joint); joint = " or ")
        {
            int start = end + joint.Length;
            bool StandsHere(string level) => Has(text, start, level) && !IsPartOfName(text, start + level.Length);
            if (Array.Find(labelled, StandsHere) is not { } found)
            {
                break;
            }

            label += joint + data.Labels.Of(column, found);
            end = start + found.Length;
        }

        return new Variable(label, end);
    }

    private string[] LevelsOf(string column, bool isFactor)
    {
        Column content = data.GetColumn(column);
        if (content is CodesColumn || !(isFactor || content.IsCategorical))
        {
            return [];
        }

        if (!_levels.TryGetValue(column, out string[]? levels))
        {
            levels = [.. content.AsCategories().Levels.Append("(missing)").OrderByDescending(text => text.Length)];
            _levels[column] = levels;
        }

        return levels;
    }

    private sealed record Variable(string Label, int End);
}
