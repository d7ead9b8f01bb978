namespace PropensityMatching;

/// <summary>
/// Evidence that the same covariates predict both the event and censoring. The martingale residuals of each are
/// regressed on the covariates. The product of the two fits has mean zero unless censoring is informative, and Sobel's
/// test judges it.
/// </summary>
/// <param name="LosesHighRisks">Whether the rows at higher risk are censored sooner.</param>
/// <param name="Covariate">The column that adds most to the product.</param>
internal sealed record DropOutSuspicion(bool LosesHighRisks, string Covariate)
{
    // About one false alarm in a thousand for each arm, since the check runs on every fit.
    private const double BeyondDoubt = 3.3;

    // What the product needs when one covariate predicts both endings beyond doubt.
    private const double WorthKnowing = 2;

    // Beyond this many values evenly spaced runs of rows are taken, so that the cost does not grow with the data.
    private const int MostValues = 400_000;
    private const int RunLength = 32;
    private const int FewestEndings = 10;

    /// <summary>The evidence in one arm; null if there is too little.</summary>
    public static DropOutSuspicion? Of(RiskTable arm, DesignColumn[] covariates)
    {
        int[] rows = new int[Math.Min(MostValues / covariates.Length, arm.Rows.Length)];
        for (int index = 0; index < rows.Length; index++)
        {
            // Runs of neighbouring rows are far quicker to fetch than single ones.
            int inRun = index % RunLength;
            rows[index] = arm.Rows[((long)(index - inRun) * arm.Rows.Length / rows.Length) + inRun];
        }

        if (rows.Length < 5 * covariates.Length
            || Martingales(arm.FollowUp, rows, Ending.Censored) is not double[] ofCensoring
            || Martingales(arm.FollowUp, rows, Ending.Event) is not double[] ofEvent)
        {
            return null;
        }

        double[][] columns = Array.ConvertAll(covariates, column => Take(column.Dense, rows));
        var model = new LeastSquares(new StandardizedColumns(columns, rows.Length, Execution.Serial), Execution.Serial);
        double[] ones = Vectors.Filled(rows.Length, 1);
        double[] eventFit = new double[rows.Length];
        double[] censoringFit = new double[rows.Length];
        model.Fit(ofEvent, ones, eventFit);
        double[] onEvent = [.. model.Coefficients];
        model.Fit(ofCensoring, ones, censoringFit);
        double[] onCensoring = model.Coefficients;

        double product = Vectors.Dot(eventFit, censoringFit);
        Vectors.Multiply(eventFit, ofCensoring, eventFit);
        Vectors.Multiply(censoringFit, ofEvent, censoringFit);
        double error = Math.Sqrt(Vectors.Dot(eventFit, eventFit) + Vectors.Dot(censoringFit, censoringFit));
        if (!(Math.Abs(product) > WorthKnowing * error))
        {
            return null;
        }

        int chief = Enumerable.Range(1, covariates.Length)
            .MaxBy(column => product * onEvent[column] * onCensoring[column]);
        bool predictsBoth =
            IsBeyondDoubt(onEvent, chief, ofEvent, model.Gram)
            && IsBeyondDoubt(onCensoring, chief, ofCensoring, model.Gram);
        return predictsBoth || Math.Abs(product) > BeyondDoubt * error
            ? new DropOutSuspicion(LosesHighRisks: product > 0, covariates[chief - 1].Name)
            : null;
    }

    private static bool IsBeyondDoubt(double[] coefficients, int column, double[] martingales, Cholesky gram)
    {
        double[] inverse = new double[coefficients.Length];
        inverse[column] = 1;
        gram.Solve(inverse);
        double variance = inverse[column] * Vectors.Dot(martingales, martingales) / martingales.Length;
        return Math.Abs(coefficients[column]) > BeyondDoubt * Math.Sqrt(variance);
    }

    // Observed less expected, under the Nelson–Aalen hazard of one ending; null if too few rows end so.
    private static double[]? Martingales(FollowUpData followUp, int[] rows, Ending ending)
    {
        EventTimes grid = GridOf(followUp, rows, ending);
        double[] atRisk = new double[grid.Count];
        double[] endings = new double[grid.Count];
        double[] residuals = Vectors.Filled(rows.Length, 1);
        grid.Tally(residuals, atRisk, endings);

        double[] hazard = new double[grid.Count + 1];
        double informative = 0;
        for (int time = 0; time < grid.Count; time++)
        {
            hazard[time + 1] = hazard[time] + (endings[time] > 0 ? endings[time] / atRisk[time] : 0);
            informative += endings[time] < atRisk[time] ? endings[time] : 0;
        }

        for (int row = 0; row < residuals.Length; row++)
        {
            residuals[row] = (grid.IsEvent[row] ? 1 : 0) - (hazard[grid.Exits[row]] - hazard[grid.EntryOf(row)]);
        }

        return informative < FewestEndings ? null : residuals;
    }

    // Censoring is placed in the gaps between event times, which needs no sort. A row does not count in the gap in
    // which it enters, and after the last event time all rows are censored alike, so that gap is left out.
    private static EventTimes GridOf(FollowUpData followUp, int[] rows, Ending ending)
    {
        EventTimes all = followUp.Grid;
        int[] entries = new int[rows.Length];
        int[] exits = new int[rows.Length];
        bool[] ends = new bool[rows.Length];
        int gap = ending == Ending.Censored ? 1 : 0;
        for (int index = 0; index < rows.Length; index++)
        {
            int row = rows[index];
            bool endsSo = followUp.EndingOf(row) == ending;
            int exit = all.Exits[row] + (endsSo ? gap : 0);
            exits[index] = Math.Min(exit, all.Count);
            entries[index] = all.Entries is null ? 0 : Math.Min(all.Entries[row] + gap, exits[index]);
            ends[index] = endsSo && exit <= all.Count && exit > entries[index];
        }

        return new EventTimes(all.Times, exits, ends) { Entries = entries };
    }

    private static double[] Take(double[] values, int[] rows)
    {
        double[] taken = Arrays.Uninitialized<double>(rows.Length);
        Vectors.Gather(values, rows, taken);
        return taken;
    }
}
