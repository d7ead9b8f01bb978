namespace PropensityMatching;

/// <summary>Finds an outcome that holds a questionnaire's codes for yes and no, and not 1 and 0.</summary>
internal static class AnswerCodes
{
    private const int MostCodes = 6;

    // Codes for "refused" and "don't know" are a few of the answers.
    private const double LargestUnknownShare = 0.25;

    /// <summary>What the user should be told, or null.</summary>
    public static string? Review(NumericColumn outcome)
    {
        double[] values = outcome.Values;
        if (outcome.Kind == NumberKind.Duration || Vectors.IsBinary(values))
        {
            return null;
        }

        double[] codes = [.. values.Distinct().Take(MostCodes + 1).Order()];
        bool areAllAnswers = outcome.IsCategorical && codes.Length == 2;
        double[] unknown = areAllAnswers ? [] : Array.FindAll(codes, MayMeanUnknown);
        double[] answers = [.. codes.Except(unknown)];
        bool areYesAndNo = answers is [1, 2] or [0, 1] || (outcome.IsCategorical && answers.Length == 2);
        if (codes.Length > MostCodes
            || !areYesAndNo
            || unknown.Sum(code => values.AsSpan().Count(code)) > LargestUnknownShare * values.Length)
        {
            return null;
        }

        string Describe(double code) => outcome.IsCategorical
            ? $"{NumericColumn.Format(code)} is {Wording.Quote(outcome.Text(Array.IndexOf(values, code))!)}"
            : $"{NumericColumn.Format(code)} in {Phrases.Count(values.AsSpan().Count(code), "row", "rows")}";

        string name = Advice.Literal(outcome.Name);
        string markers = string.Join(", ", unknown.Select(code => Advice.Literal(NumericColumn.Format(code))));
        return $"The outcome {Wording.Quote(outcome.Name)} is taken as its codes: "
            + $"{string.Join(" and ", codes.Select(Describe))}."
            + (unknown is [] ? "" : $" If the rare ones mean unknown, call WithMissingMarkers({name}, {markers}).")
            + answers switch
            {
                [0, 1] => "",
                [1, 2] => " If 1 is yes and 2 is no, the effect has the wrong sign. For the risk of 1, call "
                    + $"WithColumn({name}, row => 2 - row.Number({name})).",
                _ => " For a risk, recode it as 0 and 1 with StudyData.WithColumn.",
            };
    }

    private static bool MayMeanUnknown(double code) =>
        code is 7 or 8 or 9 or 77 or 88 or 97 or 98 or 99 or 777 or 888 or 997 or 998 or 999
            or -1 or -7 or -8 or -9 or -99;
}
