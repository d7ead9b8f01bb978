namespace PropensityMatching;

/// <summary>Finds codes that record the treatment itself, such as the study drug among the prescriptions.</summary>
internal static class CodeReview
{
    private const double LeastOddsRatio = 40;
    private const double LeastDifference = 0.2;

    // Shared among all the codes of a block.
    private const double FalseAlarms = 0.001;

    /// <summary>Warns of the codes in a block that the formulas use.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="arms">For each arm, 1 in its rows and 0 in the others.</param>
    /// <param name="formulas">The models' formulas.</param>
    /// <param name="warnings">Receives a warning for each such block.</param>
    public static void Run(StudyData data, double[][] arms, IEnumerable<Formula> formulas, List<StudyWarning> warnings)
    {
        IEnumerable<Column> columns = formulas.SelectMany(formula => formula.Columns).Select(data.GetColumn);
        foreach (CodesColumn block in columns.OfType<CodesColumn>().Distinct())
        {
            // The first of two arms would only repeat the second's findings.
            (string Code, Fourfold Table)[] found =
            [
                .. arms.Skip(arms.Length == 2 ? 1 : 0)
                    .SelectMany(arm => NearlyDetermining(block, arm))
                    .OrderBy(one => -Math.Abs(one.Table.Share - one.Table.OtherShare))
                    .DistinctBy(one => one.Code),
            ];
            if (found is [var first, ..])
            {
                IEnumerable<string> codes = found.Select(one => $"{Wording.Quote(one.Code)} ({Shares(one.Table)})");
                warnings.Add(
                    WarningCode.PartialSeparation,
                    $"Codes in {Wording.Quote(block.Name)} nearly determine the treatment: {Phrases.List(codes)}. "
                    + "A code that records the treatment, or came after it, is no confounder, and trimming does not "
                    + $"undo its harm. Leave such codes out with WithoutCodes({Advice.Literal(block.Name)}, "
                    + $"{Advice.Literal(first.Code)}).");
            }
        }
    }

    /// <summary>Fits the scores. A refusal would lose the warnings, so it takes over those that explain it.</summary>
    public static T Explaining<T>(List<StudyWarning> warnings, Func<T> fit)
    {
        StudyWarning? cause = warnings.Find(warning => warning.Code == WarningCode.PartialSeparation);
        try
        {
            return fit();
        }
        catch (EstimationException error) when (cause is not null)
        {
            throw new EstimationException($"{error.Message} {cause.Message}");
        }
    }

    private static IEnumerable<(string Code, Fourfold Table)> NearlyDetermining(CodesColumn block, double[] arm)
    {
        double size = Vectors.Sum(arm);
        foreach ((string code, SparseColumn indicator) in block.Codes.Names.Zip(block.Indicators))
        {
            if (indicator.Rows.Length < LeastDifference * Math.Min(size, arm.Length - size))
            {
                continue;
            }

            double inArm = indicator.Rows.Sum(row => arm[row]);
            var table = new Fourfold(inArm, size, indicator.Rows.Length - inArm, arm.Length - size);
            if (Math.Abs(table.Share - table.OtherShare) >= LeastDifference
                && Math.Abs(table.LogOddsRatio) >= Math.Log(LeastOddsRatio)
                && table.PValue * block.Codes.Count < FalseAlarms)
            {
                yield return (code, table);
            }
        }
    }

    private static string Shares(Fourfold table) =>
        $"in {Phrases.Percent(Math.Round(Math.Max(table.Share, table.OtherShare), 2))} of one arm and "
        + $"{Phrases.Percent(Math.Round(Math.Min(table.Share, table.OtherShare), 2))} of the rest";
}
