namespace PropensityMatching;

/// <summary>The variance methods of a trial, over its persons or their clusters.</summary>
internal static class TrialVariance
{
    public static Uncertainty Linearize(VarianceJob job, Allowance allowance)
    {
        TrialCurves curves = CurvesOf(job.Measure);
        PersonPeriods rows = curves.Tallies.Clones.Rows;
        var deviations = new ErrorTerms(job.Measure, value =>
        {
            PeriodSlopes?[] slopes = curves.SlopesOf(job.Measure, value);
            return Deviations(new UnitTerms(curves.Tallies, slopes, allowance).Compute(job.Execution), rows, allowance);
        });
        double most = rows.UnitCount - 1;
        return contrast =>
        {
            var spread = Spread.Of(() => deviations.Of(contrast), most);
            return allowance == Allowance.ModelsAndLeverage && spread.Variance > 0
                ? spread with { DegreesOfFreedom = Math.Clamp(Freedom(spread), 1, most) }
                : spread;
        };
    }

    public static Uncertainty Bootstrap(VarianceJob job, int replicates)
    {
        PersonPeriods rows = CurvesOf(job.Measure).Tallies.Clones.Rows;
        SurveyLayout units = rows.Units;
        ReplicatePlan plan = units.RankClusters is null
            ? RowReplicates.Bootstrap(units.ClusterOfRow, replicates, job.Seed)
            : ClusterReplicates.RaoWu(units, replicates, job.Seed);

        Replicate CreateWorker()
        {
            EffectMeasure own = job.Measure.For(job.Fit.NewReplica(Refit.Nothing));
            own.Fit.Update(job.Cohort.Weights, copies: []);
            CloneTallies tallies = CurvesOf(own).Tallies;
            DrawReplicate draw = plan.CreateDraw();
            double[] multipliers = new double[rows.UnitCount];
            int[] copies = new int[rows.UnitCount];
            return (index, values) =>
            {
                draw(index, multipliers, copies);
                tallies.Models.Fit(multipliers);
                tallies.Fill(multipliers);
                own.Evaluate();
                own.Values.CopyTo(values);
            };
        }

        return job.Resample(plan.Count, CreateWorker, plan.DegreesOfFreedom);
    }

    // With no event in an arm a hazard ratio falls back on rates by row, which know nothing of the later weights.
    private static TrialCurves CurvesOf(EffectMeasure measure) =>
        measure.Steps.OfType<TrialCurves>().SingleOrDefault()
        ?? throw new EstimationException(
            "A strategy has no events up to the horizon, so the hazard ratio has no finite estimate. Compare risks.");

    // The jackknife has the factor (n − 1) / n on its sum of squares, and the sandwich its inverse.
    private static double[] Deviations(double[] terms, PersonPeriods rows, Allowance allowance)
    {
        double kept = 1 - (1.0 / terms.Length);
        double scale = Math.Sqrt(allowance == Allowance.ModelsAndLeverage ? kept : 1 / kept);
        Vectors.Rescale(terms, Vectors.Sum(terms) / terms.Length, scale, terms);
        return new RowGroups(rows.Units.ClusterOfRow, rows.Units.ClusterCount).Totals(terms);
    }

    private static double Freedom(Spread spread) => SmallSample.Satterthwaite(spread.Deviations!(), spread.Variance);
}
