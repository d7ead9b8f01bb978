namespace PropensityMatching;

/// <summary>What a Cox model needs to predict for new rows: exp(−Λ(t) exp(xᵀβ − centre)). It keeps no row.</summary>
internal sealed class CoxPredictor
{
    private readonly PartSettings _settings;
    private readonly FittedDesign _design;
    private readonly double[] _coefficients;
    private readonly double _centre;
    private readonly TimeTolerance _tolerance;
    private readonly Dictionary<string, Baseline> _baselines = [];

    public CoxPredictor(CoxFit fit)
    {
        _settings = fit.Model.Settings;
        _design = fit.Design.Matrix.Fitted;
        _coefficients = fit.Estimates;
        _centre = fit.Design.Matrix.Combine(_coefficients)[0] - fit.Solver.Linear[0];
        _tolerance = fit.Rows.FollowUp.Tolerance;

        string[] levels = fit.Rows.Groups?.Levels ?? [""];
        double[] lastTimes = new double[levels.Length];
        for (int row = 0; row < fit.Rows.Count; row++)
        {
            int stratum = fit.Rows.Groups?.Codes[row] ?? 0;
            lastTimes[stratum] = Math.Max(lastTimes[stratum], fit.Rows.FollowUp.Times[row]);
        }

        int[] starts = fit.Strata?.Starts ?? [0, fit.Solver.Grid.Count];
        double[] cumulative = fit.Solver.RiskSets.CumulativeHazard;
        for (int stratum = 0; stratum < levels.Length; stratum++)
        {
            int start = starts[stratum];
            int end = starts[stratum + 1];
            double[] hazards = Array.ConvertAll(cumulative[start..(end + 1)], hazard => hazard - cumulative[start]);
            _baselines[levels[stratum]] = new Baseline(fit.Solver.Grid.Times[start..end], hazards, lastTimes[stratum]);
        }
    }

    public double[] Linear(StudyData rows) => _design.Apply(Require.NotNull(rows)).Combine(_coefficients);

    public double[] Survival(StudyData rows, double time)
    {
        if (_settings.FollowUp.HasCompetingEvents)
        {
            throw new InvalidOperationException(
                "A cause-specific hazard alone gives no probability. Use KaplanMeier or Study.Risk for the incidence.");
        }

        double[] linear = Linear(rows);
        Baseline[] baselines = BaselinesOf(rows);
        double last = baselines.Select(baseline => baseline.LastTime).Append(double.MaxValue).Min();
        Require.That(
            time >= 0 && double.IsFinite(time) && !_tolerance.IsAfter(time, last),
            time,
            $"from 0 to {Phrases.Exact(last)}, the end of follow-up");
        double HazardOf(Baseline baseline) => baseline.Hazards[_tolerance.CountThrough(baseline.Times, time)];
        return [.. baselines.Zip(linear, (baseline, own) => Math.Exp(-HazardOf(baseline) * Math.Exp(own - _centre)))];
    }

    private Baseline[] BaselinesOf(StudyData rows)
    {
        if (_settings.Groups is null)
        {
            return [.. Enumerable.Repeat(_baselines[""], rows.RowCount)];
        }

        Column strata = rows.GetColumn(_settings.Groups);
        int[] unknown =
            [.. rows.RowsWhere(row => strata.Text(row) is not string level || !_baselines.ContainsKey(level))];
        return unknown is [int first, ..]
            ? throw rows.Fault(
                strata.Name,
                unknown.Where(row => strata.Text(row) == strata.Text(first)),
                strata.Text(first) is string level ? $"holds {Wording.Quote(level)}" : "is missing",
                $"The model has baseline hazards for {Phrases.Names(_baselines.Keys)}.")
            : [.. Enumerable.Range(0, rows.RowCount).Select(row => _baselines[strata.Text(row)!])];
    }

    // The cumulative hazard after the first 0, 1, 2… event times.
    private sealed record Baseline(double[] Times, double[] Hazards, double LastTime);
}
