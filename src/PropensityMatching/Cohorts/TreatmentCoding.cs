using System.Globalization;

namespace PropensityMatching;

/// <summary>The treatment as 0 and 1, with the values that those stand for.</summary>
internal sealed record TreatmentCoding(double[] Indicator, string TreatedValue, string ControlValue)
{
    /// <exception cref="StudyDataException">There are not two arms, or it is unclear which is treated.</exception>
    public static TreatmentCoding Read(StudyData data, string name, string? treatedValue)
    {
        Column column = data.GetColumn(name);
        if (treatedValue is null && OfZeroAndOne(column) is TreatmentCoding plain)
        {
            return plain;
        }

        CategoricalColumn arms = data.GetCategories(name);
        int[] present = [.. arms.Codes.Distinct().Order()];
        string found = Phrases.Names(present.Select(code => arms.Levels[code]));
        StudyDataException Fault(string problem) => new($"The treatment '{column.Name}' {problem}", column.Name);

        if (present.Length != 2)
        {
            throw Fault(present.Length == 1
                ? $"must have two arms, but holds only {found}."
                : $"must have two arms, but holds {found}. Compare them all with FitArms, keep two with "
                    + "StudyData.Where, or recode it.");
        }

        if (treatedValue is null)
        {
            throw Fault(
                $"holds {found}, not 0 and 1 or true and false. Say which value is treated with WithTreatedValue.");
        }

        (column as NumericColumn)?.RefuseIfAmbiguous(treatedValue);
        int[] named = Array.FindAll(present, code => Means(column, Array.IndexOf(arms.Codes, code), treatedValue));
        if (named is not [int treatedCode])
        {
            throw Fault(named.Length == 2
                ? $"holds {found}, which look like one arm spelt in two ways."
                : $"holds {found}, but the treated value is given as '{treatedValue}'. Give one of the two.");
        }

        return new TreatmentCoding(
            Array.ConvertAll(arms.Codes, code => code == treatedCode ? 1.0 : 0.0),
            arms.Levels[treatedCode],
            arms.Levels[present.Single(code => code != treatedCode)]);
    }

    // The usual coding, in which the column's own array is the indicator.
    private static TreatmentCoding? OfZeroAndOne(Column column)
    {
        if (column is not NumericColumn { Values: double[] values } || !Vectors.IsBinary(values))
        {
            return null;
        }

        int treated = Array.IndexOf(values, 1.0);
        int control = Array.IndexOf(values, 0.0);
        return treated < 0 || control < 0 ? null : new(values, column.Text(treated)!, column.Text(control)!);
    }

    /// <summary>Whether a cell is the stated value: as text, as a flag, or as a number.</summary>
    public static bool Means(Column column, int row, string value)
    {
        if (string.Equals(column.Text(row), value.Trim(), StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        if (column is not NumericColumn numbers)
        {
            return false;
        }

        return bool.TryParse(value, out bool flag)
            ? numbers.Values[row] == (flag ? 1 : 0)
            : double.TryParse(value, CultureInfo.InvariantCulture, out double number) && numbers.Values[row] == number;
    }
}
