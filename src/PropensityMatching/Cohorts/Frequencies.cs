namespace PropensityMatching;

/// <summary>
/// Turns counts of identical units into as many rows. Matching and resampling treat those units one by one, so nothing
/// less gives the answer of the repeated rows under every method.
/// </summary>
internal static class Frequencies
{
    private const int MostRows = 50_000_000;

    /// <summary>Each row's index, as many times as the column says.</summary>
    /// <exception cref="StudyDataException">
    /// A count is not a whole number of zero or more, or they are too many.
    /// </exception>
    public static int[] RepeatedRows(StudyData data, string column)
    {
        double[] counts = data.GetNumbers(column, "frequency weight");
        string name = data.GetColumn(column).Name;
        if (data.RowsWhere(row => !(counts[row] >= 0 && double.IsInteger(counts[row]))).ToArray() is [_, ..] faulty)
        {
            throw data.Fault(
                name,
                faulty,
                "is missing, negative or not whole",
                "A frequency weight counts identical units. State sampling weights with WithSurvey.");
        }

        double total = Vectors.Sum(counts);
        if (total > MostRows || (total == 0 && data.RowCount > 0))
        {
            throw data.Fault(
                name,
                [],
                $"counts {Phrases.Number(total)} units",
                $"Frequency weights must add up to between 1 and {Phrases.Count(MostRows)}.");
        }

        // Beside the columns that it reads, an analysis keeps about this many numbers for each row.
        const int WorkingColumns = 24;
        FreeMemory.Require(
            total * WorkingColumns * sizeof(double),
            $"An analysis of the {Phrases.Count((long)total)} units that {Wording.Quote(name)} counts",
            "Analyse a sample of them, or raise the memory limit.");
        return [.. Enumerable.Range(0, data.RowCount).SelectMany(row => Enumerable.Repeat(row, (int)counts[row]))];
    }
}
