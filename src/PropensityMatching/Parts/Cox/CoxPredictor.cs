using System.ComponentModel;
using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>
/// What a <see cref="CoxResult"/> needs to predict for new rows: the levels and knots of its formula, and its baseline
/// hazards. It keeps no row, and is public only so that serializers can store it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class CoxPredictor : ISetting
{
    private readonly Values _values;

    internal CoxPredictor(CoxFit fit)
    {
        PartRows rows = fit.Rows;
        double centre = fit.Design.Matrix.Combine(fit.Estimates)[0] - fit.Solver.Linear[0];
        _values = new Values(StoredDesign.Of(fit.Design.Matrix), fit.Estimates, centre, rows.FollowUp.Tolerance)
        {
            Strata = fit.Model.Settings.Groups,
            Baselines = fit.Model.Settings.FollowUp.HasCompetingEvents ? [] : BaselinesOf(fit),
        };
    }

    private CoxPredictor(Values values) => _values = values;

    internal StoredDesign Design => _values.Design;

    internal static CoxPredictor Create(StoredSetting stored)
    {
        StoredDesign design = stored.Part("Design", StoredDesign.Create);
        double[] coefficients = stored.Numbers("Coefficients");
        if (coefficients.Length != design.ColumnCount
            || stored.Numbers("TimeTolerance") is not [double share, double least])
        {
            throw new ArgumentException("It needs a coefficient for each column, and two tolerances.");
        }

        var tolerance = new TimeTolerance(share, least);
        return new CoxPredictor(new Values(design, coefficients, stored.Number("Centre"), tolerance)
        {
            Strata = stored.Has("Strata") ? stored.Text("Strata") : null,
            Baselines = stored.Parts("Baselines", Baseline.Create),
        });
    }

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(this)
            .GivenPart("Design", _values.Design)
            .Given("Coefficients", (JsonNode)StoredSetting.ListOf(_values.Coefficients))
            .Given("Centre", _values.Centre)
            .Given("TimeTolerance", (double[])[_values.Tolerance.Relative, _values.Tolerance.Absolute])
            .Given("Strata", _values.Strata)
            .Given("Baselines", (JsonNode)stored.ListOf(_values.Baselines));

    internal double[] Linear(StudyData rows) =>
        _values.Design.Apply(Require.NotNull(rows)).Combine(_values.Coefficients);

    /// <summary>exp(−Λ(t) exp(xᵀβ − centre)).</summary>
    internal double[] Survival(StudyData rows, double time)
    {
        if (_values.Baselines is [])
        {
            throw new InvalidOperationException(
                "A cause-specific hazard alone gives no probability. Use KaplanMeier or Study.Risk for the incidence.");
        }

        double[] linear = Linear(rows);
        Baseline[] baselines = BaselinesOf(rows);
        TimeTolerance tolerance = _values.Tolerance;
        double last = baselines.Select(baseline => baseline.LastTime).Append(double.MaxValue).Min();
        Require.That(
            time >= 0 && double.IsFinite(time) && !tolerance.IsAfter(time, last),
            time,
            $"from 0 to {Phrases.Exact(last)}, the end of follow-up");
        double HazardOf(Baseline baseline) => baseline.Hazards[tolerance.CountThrough(baseline.Times, time)];
        return [.. baselines.Zip(linear, (own, score) => Math.Exp(-HazardOf(own) * Math.Exp(score - _values.Centre)))];
    }

    private static Baseline[] BaselinesOf(CoxFit fit)
    {
        string[] levels = fit.Rows.Groups?.Levels ?? [""];
        double[] lastTimes = new double[levels.Length];
        for (int row = 0; row < fit.Rows.Count; row++)
        {
            int stratum = fit.Rows.Groups?.Codes[row] ?? 0;
            lastTimes[stratum] = Math.Max(lastTimes[stratum], fit.Rows.FollowUp.Times[row]);
        }

        int[] starts = fit.Strata?.Starts ?? [0, fit.Solver.Grid.Count];
        double[] cumulative = fit.Solver.RiskSets.CumulativeHazard;
        Baseline BaselineOf(string level, int stratum)
        {
            int start = starts[stratum];
            int end = starts[stratum + 1];
            double[] hazards = Array.ConvertAll(cumulative[start..(end + 1)], hazard => hazard - cumulative[start]);
            return new Baseline(level, fit.Solver.Grid.Times[start..end], hazards, lastTimes[stratum]);
        }

        return [.. levels.Select(BaselineOf)];
    }

    private Baseline[] BaselinesOf(StudyData rows)
    {
        if (_values.Strata is null)
        {
            return [.. Enumerable.Repeat(_values.Baselines[0], rows.RowCount)];
        }

        Dictionary<string, Baseline> byLevel = _values.Baselines.ToDictionary(baseline => baseline.Level);
        Column strata = rows.GetColumn(_values.Strata);
        int[] unknown = [.. rows.RowsWhere(row => strata.Text(row) is not string level || !byLevel.ContainsKey(level))];
        return unknown is [int first, ..]
            ? throw rows.Fault(
                strata.Name,
                unknown.Where(row => strata.Text(row) == strata.Text(first)),
                strata.Text(first) is string level ? $"holds {Wording.Quote(level)}" : "is missing",
                $"The model has baseline hazards for {Phrases.Names(byLevel.Keys)}.")
            : [.. Enumerable.Range(0, rows.RowCount).Select(row => byLevel[strata.Text(row)!])];
    }

    private sealed record Values(StoredDesign Design, double[] Coefficients, double Centre, TimeTolerance Tolerance)
    {
        public string? Strata { get; init; }

        /// <summary>One for each stratum; none with competing events.</summary>
        public Baseline[] Baselines { get; init; } = [];
    }

    // The cumulative hazard after the first 0, 1, 2… event times.
    private sealed record Baseline(string Level, double[] Times, double[] Hazards, double LastTime) : ISetting
    {
        public static Baseline Create(StoredSetting stored)
        {
            double[] times = stored.Numbers(nameof(Times));
            double[] hazards = stored.AnyNumbers(nameof(Hazards));
            return hazards.Length == times.Length + 1
                ? new Baseline(stored.Text(nameof(Level)), times, hazards, stored.Number(nameof(LastTime)))
                : throw new ArgumentException("It needs one hazard more than it has times.");
        }

        public Options Declare(StoredSetting stored) =>
            stored.Declare(this)
                .Given(nameof(Level), Level)
                .Given(nameof(LastTime), LastTime)
                .Given(nameof(Times), (JsonNode)StoredSetting.ListOf(Times))
                .Given(nameof(Hazards), (JsonNode)StoredSetting.ListOf(Hazards));
    }
}
