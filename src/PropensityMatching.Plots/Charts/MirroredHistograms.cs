namespace PropensityMatching;

/// <summary>
/// Histograms with the treated above the axis and the controls below. Several samples are the completed data sets of an
/// imputation, whose rows are counted together.
/// </summary>
internal static class MirroredHistograms
{
    private const double NarrowestRelativeRange = 0.01;
    private const double NarrowestDecades = 1;
    private const float LegendWidth = 420;

    // Of the height of the taller side.
    private const double LeastSide = 0.15;

    /// <summary>The propensity score, before and after adjustment.</summary>
    public static Figure OfScores(AdjustedSample[] samples)
    {
        IEnumerable<double> scores = samples.SelectMany(sample => sample.Scores).Where(double.IsFinite);
        double highest = scores.Max();
        var bins = Bins.Covering(scores.Min(), highest, NarrowestRelativeRange * highest);
        double[] Shares(bool isTreated, Func<SampleRow, double> weight) => bins.Shares(
            from sample in samples
            from row in sample.Rows
            where row.IsTreated == isTreated
            select (row.Score, weight(row)));

        double[][] before = [Shares(true, row => row.WeightBefore), Shares(false, row => row.WeightBefore)];
        double[][] after = [Shares(true, row => row.Weight), Shares(false, row => row.Weight)];
        Figure figure = Draw("Overlap of the propensity score", samples[0], ", after", bins, after, before);
        figure.XLabel(
            samples[0].PropensityModels.Count > 1 ? "Propensity score of the first model" : "Propensity score");
        figure.YLabel("Share of the arm's weight");
        return figure;
    }

    /// <summary>The adjusted weights, on a log axis.</summary>
    public static Figure OfWeights(AdjustedSample[] samples)
    {
        double[] Logarithms(bool isTreated) =>
            [.. samples.SelectMany(sample => RelativeWeights(sample, isTreated)).Select(Math.Log10)];

        double[][] arms = [Logarithms(isTreated: true), Logarithms(isTreated: false)];
        double[] shown = [.. arms.SelectMany(arm => arm), -0.1, 0.1];
        var bins = Bins.Covering(shown.Min(), shown.Max(), NarrowestDecades);
        double[][] shares = Array.ConvertAll(arms, arm => bins.Shares(arm.Select(logarithm => (logarithm, 1.0))));

        // One bar of all an arm's rows would flatten the other arm's.
        int[] even = [.. Enumerable.Range(0, arms.Length).Where(arm => arms[arm].Max() - arms[arm].Min() < 1e-9)];
        if (even is [int only])
        {
            Array.Clear(shares[only]);
        }

        Figure figure = Draw("Spread of the weights", samples[0], "", bins, shares, outlined: []);
        figure.Axes.Bottom.TickGenerator = new RatioTicks();
        figure.XLabel("Weight over its arm's mean weight (log scale)");
        figure.YLabel("Share of the arm's rows");
        figure.Note(even is [int hidden]
            ? $"The {(hidden == 0 ? "treated" : "controls")} all have one weight; they and rows without weight are "
                + "left out"
            : "Rows without weight are left out");
        return figure;
    }

    /// <summary>The weights of an arm's rows that have any, over their mean.</summary>
    public static double[] RelativeWeights(AdjustedSample sample, bool isTreated)
    {
        double[] weights =
            [.. sample.Rows.Where(row => row.IsTreated == isTreated && row.Weight > 0).Select(row => row.Weight)];
        double mean = weights.Average();
        return Array.ConvertAll(weights, weight => weight / mean);
    }

    // Each set of shares has the treated first.
    private static Figure Draw(
        string title, AdjustedSample sample, string afterName, Bins bins, double[][] filled, double[][] outlined)
    {
        string[] names =
            [Naming.Arm(sample, isTreated: true) + afterName, Naming.Arm(sample, isTreated: false) + afterName];
        var figure = new Figure(title, names);
        for (int arm = 0; arm < filled.Length; arm++)
        {
            figure.AddArea(bins.Outline(filled[arm], isTreated: arm == 0), Ink.Series[arm].WithAlpha(0.6)).LegendText =
                figure.Lettering.Shorten(names[arm], LegendWidth);
        }

        for (int arm = 0; arm < outlined.Length; arm++)
        {
            figure.AddLine(bins.Outline(outlined[arm], isTreated: arm == 0), Ink.Dark, 1.5f).LegendText =
                arm == 0 ? "Before adjustment" : "";
        }

        figure.Add.HorizontalLine(0, 1, Ink.Dark);
        double Tallest(int arm) => 1.08 * filled[arm].Concat(outlined.Length > 0 ? outlined[arm] : []).Max();
        double least = LeastSide * Math.Max(Tallest(0), Tallest(1));
        figure.Axes.SetLimits(
            bins.Edge(-0.5), bins.Edge(bins.Count + 0.5), -Math.Max(Tallest(1), least), Math.Max(Tallest(0), least));
        figure.Axes.Left.TickGenerator = Figure.Ticks(share => Display.Percent(Math.Abs(share)));
        figure.Note("Treated above the axis, controls below");
        return figure;
    }
}
