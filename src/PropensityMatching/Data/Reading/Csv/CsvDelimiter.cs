namespace PropensityMatching;

/// <summary>Finds the delimiter that splits a file's first rows into a table.</summary>
internal static class CsvDelimiter
{
    // Commas come last because they also occur within numbers and names.
    private const string Candidates = "\t;|,";

    public static CsvSample Choose(string text, bool isWholeFile, char? stated)
    {
        if (stated is char delimiter)
        {
            return delimiter == ' ' ? AtSpaces(text, isWholeFile) : new CsvSample(text, isWholeFile, delimiter);
        }

        CsvSample best = MostRegular(text, isWholeFile);

        // Spaces occur within names and text, so they are tried only when no other delimiter gives a header.
        if (best.Regularity > 0 && best.HasTextHeader && !HasQuotedNamesBetweenSpaces(best))
        {
            return best;
        }

        CsvSample spaced = AtSpaces(text, isWholeFile);
        return IsTable(spaced) ? spaced : best;
    }

    // The split at commas if nothing splits the rows.
    private static CsvSample MostRegular(string text, bool isWholeFile)
    {
        CsvSample? best = null;
        foreach (char candidate in Candidates)
        {
            if (candidate == ',' || text.Contains(candidate))
            {
                var sample = new CsvSample(text, isWholeFile, candidate);
                bool isBetter = best is null || best.Regularity == 0 || sample.Regularity > best.Regularity
                    || (sample.Regularity == best.Regularity && sample.HasTextHeader
                        && (!best.HasTextHeader || (CutsQuotedName(best) && !CutsQuotedName(sample))));
                best = isBetter ? sample : best;
            }
        }

        return best!;
    }

    // In id,"dose;mg" the semicolon is within a name.
    private static bool CutsQuotedName(CsvSample sample) =>
        sample.Rows[sample.HeaderRow].Any(name => name.AsSpan().Count('"') % 2 == 1);

    // R's "a" "b" "c" above rows with decimal commas.
    private static bool HasQuotedNamesBetweenSpaces(CsvSample sample) =>
        sample.Rows[0] is [string names] && names.Contains("\" \"", StringComparison.Ordinal);

    // Each space may be a delimiter, with two around a blank cell; or runs of them may align the columns.
    private static CsvSample AtSpaces(string text, bool isWholeFile)
    {
        var single = new CsvSample(text, isWholeFile, ' ');
        bool isFromR = single.Rows.Count > 0 && !single.Quoted[0].Contains(false);
        if (isFromR || single.Regularity == 1)
        {
            return single;
        }

        string squeezed = SqueezedSpaces.Of(text);
        var aligned = new CsvSample(squeezed, isWholeFile, ' ') { IsAligned = true };
        return aligned.Regularity >= single.Regularity ? aligned : single;
    }

    // Unlike a column of names such as New York, a table has quotes, or numbers below its header.
    private static bool IsTable(CsvSample sample) => sample.Regularity >= 0.5
        && sample.Rows[0].Length > 1
        && (!sample.Quoted[0].Contains(false) || sample.Rows.Skip(1).Any(row => row.Count(NumberText.IsNumber) > 1));
}
