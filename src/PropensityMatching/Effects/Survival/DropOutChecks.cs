namespace PropensityMatching;

/// <summary>The warnings about censoring: that it looks informative, or that the weights for it are extreme.</summary>
internal static class DropOutChecks
{
    // About one false alarm in a thousand for each arm, since the check runs on every fit.
    private const double LargestStatistic = 3.3;

    // Enough to find a dependence that matters, at a cost that does not grow with the data.
    private const int MostRows = 4000;
    private const int MostColumns = 60;
    private const int FewestEndings = 10;
    private const double LargestWeight = 20;

    public static void WarnIfInformative(FittedSample fit, RiskTable[] tables, List<StudyWarning> warnings)
    {
        DesignColumn[] covariates =
        [
            .. fit.Settings.Formulas
                .SelectMany(formula => fit.Cohort.DesignOf(formula).Matrix.AllColumns)
                .Where(column => !column.IsSparse)
                .DistinctBy(column => column.Name)
                .Take(MostColumns),
        ];
        for (int arm = 0; arm < 2 && covariates.Length > 0; arm++)
        {
            if (Suspect(tables[arm], covariates) is Suspicion found)
            {
                warnings.Add(
                    WarningCode.InformativeCensoring,
                    $"In the {Cohort.NameOf(arm)} arm, rows at {(found.Statistic > 0 ? "higher" : "lower")} risk of "
                        + $"the event are censored sooner, chiefly by {Wording.Quote(found.Covariate)}. That biases the "
                        + "estimate, and the interval does not allow for it. Name the covariates on which drop-out "
                        + "depends in FollowUp.WithCensoring.");
            }
        }
    }

    public static void ReviewWeights(ArmCurves curves, ModelDesign design, List<StudyWarning> warnings)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            var table = (CensoringWeightedTable)curves.Tables[arm];
            string name = $"censoring model of the {Cohort.NameOf(arm)} arm";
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

    // Regresses the martingale residuals of the event and of censoring on the covariates. The product of the two fits
    // has mean zero unless the same covariates predict both, and Sobel's test judges it.
    private static Suspicion? Suspect(RiskTable table, DesignColumn[] covariates)
    {
        int count = Math.Min(MostRows, table.Rows.Length);
        int[] rows = [.. Enumerable.Range(0, count).Select(index => table.Rows[(long)index * table.Rows.Length / count])];
        if (count < 5 * covariates.Length
            || Martingales(table.FollowUp, rows, Ending.Event) is not double[] ofEvent
            || Martingales(table.FollowUp, rows, Ending.Censored) is not double[] ofCensoring)
        {
            return null;
        }

        double[][] columns = Array.ConvertAll(covariates, column => Take(column.Dense, rows));
        var model = new LeastSquares(new StandardizedColumns(columns, count, Execution.Serial), Execution.Serial);
        double[] ones = Vectors.Filled(count, 1);
        double[] eventFit = new double[count];
        double[] censoringFit = new double[count];
        model.Fit(ofEvent, ones, eventFit);
        double[] eventCoefficients = [.. model.Coefficients];
        model.Fit(ofCensoring, ones, censoringFit);

        double product = Vectors.Dot(eventFit, censoringFit);
        Vectors.Multiply(eventFit, ofCensoring, eventFit);
        Vectors.Multiply(censoringFit, ofEvent, censoringFit);
        double statistic = product / Math.Sqrt(Vectors.Dot(eventFit, eventFit) + Vectors.Dot(censoringFit, censoringFit));
        if (!(Math.Abs(statistic) > LargestStatistic))
        {
            return null;
        }

        int chief = Enumerable.Range(1, covariates.Length)
            .MaxBy(column => statistic * eventCoefficients[column] * model.Coefficients[column]);
        return new Suspicion(statistic, covariates[chief - 1].Name);
    }

    // Observed less expected, under the Nelson–Aalen hazard of one ending; null if too few rows end so before the last.
    private static double[]? Martingales(FollowUpData followUp, int[] rows, Ending ending)
    {
        bool[] ends = Array.ConvertAll(rows, row => followUp.EndingOf(row) == ending);
        var grid = EventTimes.Of(Take(followUp.Times, rows), ends, followUp.Tolerance);
        grid = followUp.EntryTimes is null ? grid : grid.EnteringAt(Take(followUp.EntryTimes, rows), followUp.Tolerance);
        double[] atRisk = new double[grid.Count];
        double[] endings = new double[grid.Count];
        grid.Tally(Vectors.Filled(rows.Length, 1), atRisk, endings);

        double[] hazard = new double[grid.Count + 1];
        double informative = 0;
        for (int time = 0; time < grid.Count; time++)
        {
            hazard[time + 1] = hazard[time] + (endings[time] / atRisk[time]);
            informative += endings[time] < atRisk[time] ? endings[time] : 0;
        }

        return informative < FewestEndings
            ? null
            : [.. ends.Select((isEnd, row) => (isEnd ? 1 : 0) - hazard[grid.Exits[row]] + hazard[grid.EntryOf(row)])];
    }

    private static double[] Take(double[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    private sealed record Suspicion(double Statistic, string Covariate);
}
