using System.Globalization;

namespace PropensityMatching;

/// <summary>The treatment as 0 and 1, with the values that those stand for.</summary>
internal sealed record TreatmentCoding(double[] Indicator, string TreatedValue, string ControlValue)
{
    public static TreatmentCoding Read(StudyData data, string name, string? treatedValue)
    {
        Column column = data.GetColumn(name);
        if (
            treatedValue is null
            && column is NumericColumn { Values: var values }
            && Cohort.IsBinary(values)
            && Array.IndexOf(values, 1.0) is int treated and >= 0
            && Array.IndexOf(values, 0.0) is int control and >= 0)
        {
            return new(values, column.Text(treated)!, column.Text(control)!);
        }

        CategoricalColumn arms = data.GetCategories(name);
        int[] present = [.. arms.Codes.Distinct().Order()];
        string found = Phrases.Names(present.Select(code => arms.Levels[code]));
        if (present.Length != 2)
        {
            throw new StudyDataException(
                $"The treatment '{column.Name}' must have two arms, but holds "
                    + (
                        present.Length == 1
                            ? $"only {found}."
                            : $"{found}. Keep two with StudyData.Where, or recode it."),
                column.Name);
        }

        int[] named =
        [
            .. present.Where(code =>
                treatedValue is not null && Means(column, Array.IndexOf(arms.Codes, code), treatedValue)),
        ];
        if (named.Length == 2)
        {
            throw new StudyDataException(
                $"The treatment '{column.Name}' holds {found}, which look like one arm spelt in two ways.",
                column.Name);
        }

        if (named is not [int treatedCode])
        {
            throw new StudyDataException(
                $"The treatment '{column.Name}' holds {found}, "
                    + (
                        treatedValue is null
                            ? "not 0 and 1 or true and false. Say which value is treated with WithTreatedValue."
                            : $"but the treated value is given as '{treatedValue}'. Give one of the two."),
                column.Name);
        }

        return new(
            Array.ConvertAll(arms.Codes, code => code == treatedCode ? 1.0 : 0.0),
            arms.Levels[treatedCode],
            arms.Levels[present.Single(code => code != treatedCode)]);
    }

    private static bool Means(Column column, int row, string value)
    {
        if (string.Equals(column.Text(row), value.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        return column is NumericColumn numbers
            && (
                bool.TryParse(value, out bool flag)
                    ? numbers.Values[row] == (flag ? 1 : 0)
                    : double.TryParse(value, CultureInfo.InvariantCulture, out double number)
                        && numbers.Values[row] == number);
    }
}
