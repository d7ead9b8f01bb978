namespace PropensityMatching;

/// <summary>Joins a long table of codes to the rows of a study by a key.</summary>
internal static class CodeJoin
{
    // A record's key and code as levels, and its place in the block before and after repeats are removed.
    private const int BytesForRecord = 4 * sizeof(int);

    public static Column Build(string name, StudyData study, StudyData records, string key, string code)
    {
        Column studyKey = study.GetColumn(key);
        Column recordKey = records.GetColumn(key);
        Column recordCode = records.GetColumn(code);
        RequireKeys(study, studyKey, "is missing", _ => true);
        RequireKeys(records, recordKey, "of the table of codes is missing", row => !recordCode.IsMissing(row));
        FreeMemory.Require(
            (double)records.RowCount * BytesForRecord,
            $"Joining {Wording.Count(records.RowCount)} records of codes",
            "Keep one record for each key and code, or leave out the rarest codes.");

        int[] matches = MatchKeys(studyKey, recordKey, out LevelSet keys, out int[] keyOfRow, out int[] keyOfRecord);

        // Each key's codes go to one of its rows, from which any other rows with that key then copy them.
        int[] rowOfKey = new int[keys.Count];
        for (int row = 0; row < keyOfRow.Length; row++)
        {
            rowOfKey[keyOfRow[row]] = row;
        }

        int[] rowOfRecordKey = Array.ConvertAll(matches, level => level < 0 ? -1 : rowOfKey[level]);
        LevelSet codes = CodesOf(recordCode, out int[] codeOfRecord);
        SparseColumn[] indicators =
            CodeIndicators.Of(codeOfRecord, codes.Count, keyOfRecord, rowOfRecordKey, study.RowCount);
        var block = new CodesColumn(name, study.RowCount, codes, indicators);
        return keys.Count == study.RowCount ? block : block.Take(Array.ConvertAll(keyOfRow, level => rowOfKey[level]));
    }

    /// <summary>For each of the records' keys, the same key among the study's, or −1.</summary>
    public static int[] MatchKeys(
        Column studyKey, Column recordKey, out LevelSet keys, out int[] keyOfRow, out int[] keyOfRecord)
    {
        // The keys 1.1 and 1.10 are two people, but a lone 7.0 is the 7 of the other table.
        bool keysAreText = ColumnReview.SpellingsOfOneNumber(studyKey).Length > 0;
        keys = LevelSet.Of(keysAreText ? studyKey.AsCodes() : studyKey, out keyOfRow);
        var recordKeys = LevelSet.Of(keysAreText ? recordKey.AsCodes() : recordKey, out keyOfRecord);
        int[] matches = keys.Find(recordKeys);
        RefuseUnlikeKeys(studyKey.Name, keys, recordKeys, matches);
        return matches;
    }

    // A code with a point goes by its spelling alone. Any other also goes by its number, so that 007 finds 7.
    public static LevelSet CodesOf(Column column, out int[] codeOfRecord)
    {
        if (column is NumericColumn { Zeros: byte[] zeros } numbers && !AreWholeWithPoint(numbers.Values, zeros))
        {
            return LevelSet.Of(column.AsCodes(), out codeOfRecord);
        }

        var codes = LevelSet.Of(column, out codeOfRecord);
        return codes.Names.Any(name => name.Contains('.')) ? new LevelSet(codes.Names) : codes;
    }

    private static void RequireKeys(StudyData data, Column key, string problem, Func<int, bool> needsKey)
    {
        int[] rows = key.HasMissing ? [.. data.RowsWhere(row => key.IsMissing(row) && needsKey(row))] : [];
        if (rows.Length > 0)
        {
            throw data.Fault(key.Name, rows, problem, "Codes are joined by this key: fill it in or drop these rows.");
        }
    }

    // Records of people outside the study are usual. Keys that fail only by their spelling would lose codes silently.
    private static void RefuseUnlikeKeys(string column, LevelSet keys, LevelSet recordKeys, int[] matches)
    {
        string[] strays = [.. recordKeys.Names.Where((_, level) => matches[level] < 0)];
        if (strays.Length == 0)
        {
            return;
        }

        HashSet<int> matched = [.. matches];
        ILookup<string, string> withoutRecords =
            keys.Names.Where((_, level) => !matched.Contains(level)).ToLookup(Plain, StringComparer.OrdinalIgnoreCase);
        if (Array.Find(strays, stray => withoutRecords.Contains(Plain(stray))) is string alike)
        {
            throw new StudyDataException(
                $"Column {Wording.Quote(column)} has {Wording.Quote(withoutRecords[Plain(alike)].First())} in the "
                + $"data and {Wording.Quote(alike)} in the table of codes. Write the keys alike in both, or leave out "
                + "the records of other people.",
                column);
        }

        if (strays.Length == recordKeys.Count && keys.Count > 1)
        {
            throw new StudyDataException(
                $"No value of {Wording.Quote(column)} is in both tables. The data have {keys}, and the table of codes "
                + $"has {recordKeys}. Name the column that identifies a row in both.",
                column);
        }
    }

    private static string Plain(string key) => key.Trim().TrimStart('0');

    // pandas writes every whole number as 496.0 once its column has a gap.
    private static bool AreWholeWithPoint(double[] values, byte[] zeros) =>
        values.Zip(zeros).All(cell => double.IsNaN(cell.First) || (double.IsInteger(cell.First) && cell.Second == 1));
}
