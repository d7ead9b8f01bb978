namespace PropensityMatching;

/// <summary>The warnings about censoring: that it looks informative, or that the weights for it are extreme.</summary>
internal static class DropOutChecks
{
    private const int MostColumns = 60;
    private const double LargestWeight = 20;

    /// <param name="survival">The fit.</param>
    /// <param name="allowedFor">The columns on which drop-out may depend.</param>
    public static void WarnIfInformative(SurvivalAnalysis survival, IEnumerable<string> allowedFor)
    {
        Analysis analysis = survival.Analysis;
        RiskTable[] tables = survival.Curves.Tables;
        FittedSample fit = analysis.Fit;
        string condition = survival.Method.TakesCensoringWeights
            ? ""
            : ", and adjust by weighting, matching or stratification, since this adjustment does not serve it";
        DesignColumn[] covariates =
        [
            .. fit.Settings.Formulas
                .SelectMany(formula => fit.Cohort.DesignOf(formula).Matrix.AllColumns)
                .Where(column => !column.IsSparse)
                .DistinctBy(column => column.Name)
                .Take(MostColumns),
        ];
        var suspicions = new DropOutSuspicion?[covariates.Length > 0 ? 2 : 0];
        analysis.Execution
            .ForRows(fit.Cohort.Count)
            .For(suspicions.Length, (arm, _) => suspicions[arm] = DropOutSuspicion.Of(tables[arm], covariates));
        for (int arm = 0; arm < suspicions.Length; arm++)
        {
            if (suspicions[arm] is DropOutSuspicion found && !allowedFor.Contains(found.Covariate))
            {
                analysis.Warnings.Add(
                    WarningCode.InformativeCensoring,
                    $"In the {survival.Analysis.Cohort.Describe(arm)} arm, rows at "
                        + $"{(found.LosesHighRisks ? "higher" : "lower")} risk of the event are censored sooner, "
                        + $"chiefly by {Wording.Quote(found.Covariate)}. That biases the estimate, and the interval "
                        + "does not allow for it. Name the covariates on which drop-out depends in "
                        + $"FollowUp.WithCensoring{condition}.");
            }
        }
    }

    public static void ReviewWeights(ArmCurves curves, ModelDesign design, List<StudyWarning> warnings)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            var table = (CensoringWeightedTable)curves.Tables[arm];
            string name = $"censoring model of the {curves.Sample.Cohort.Describe(arm)} arm";
            if (table.Model.IsFitted)
            {
                table.Model.Cox.Review(design, name, warnings);
            }

            double largest = CensoringWeightSummary.Of(table, curves.Sample.Weights).Largest;
            if (largest > LargestWeight)
            {
                warnings.Add(
                    WarningCode.ConcentratedWeights,
                    $"The {name} gives a row the weight {Phrases.Number(largest)}, since nearly all rows like it drop "
                        + "out. Late times are then unreliable: use an earlier horizon, or end follow-up sooner.");
            }
        }
    }
}
