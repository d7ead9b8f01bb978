namespace PropensityMatching.Simulations;

/// <summary>
/// A drawn sample with a hidden 0/1 confounder U. A treated row has it with the chance Γ / (1 + Γ) and a control with
/// 1 / (1 + Γ). So every row's true odds of treatment are exactly Γ or 1/Γ times those given its covariates, and two
/// rows with the same covariates differ by 1 or by Γ².
/// </summary>
internal sealed class ConfoundedSample
{
    private const double Strong = 10;
    private const double Moderate = 2;
    private const double AtOnce = 1e-3;

    private readonly DrawnSample _sample;
    private readonly double[] _hidden;

    public ConfoundedSample(DrawnSample sample)
    {
        // The first row's score differs between any two samples.
        Draws = new Draws("hidden confounder", sample.Data.Numbers("score")[0].GetHashCode());
        Gamma = Draws.LogUniform(1.1, 2.5);
        _sample = sample;
        _hidden = [.. sample.Data.Numbers(Scenario.Treatment).Select(arm => Draws.Bernoulli(ChanceOfHidden(arm)))];
        Data = sample.Data
            .WithColumn("strong", Changed("y", y => y + Strong))
            .WithColumn("moderate", Changed("y", y => y + Moderate))
            .WithColumn("rare", sample.Data.Numbers("event").Select((happens, row) => happens * _hidden[row]))
            .WithColumn("event", Changed("event", _ => 1))
            .WithColumn("time", Changed("time", _ => AtOnce))
            .WithColumn("status", Changed("status", _ => 1));
    }

    public Draws Draws { get; }

    public double Gamma { get; }

    public IReadOnlyList<double> Hidden => _hidden;

    /// <summary>
    /// U adds to the outcomes "strong" and "moderate", and makes an event certain and immediate. "rare" needs it.
    /// </summary>
    public StudyData Data { get; }

    /// <summary>The true effect on an event, which is none in the rows that have U.</summary>
    public double EffectOnEvent(Func<DrawnTruth, int, double> valueOf)
    {
        bool isAtt = _sample.Design.Estimand == Estimand.Att;
        double Spared(double score) => 1 - ChanceOfHidden(isAtt ? 1 : score);
        DrawnTruth spared = _sample.TruthFor(score => (isAtt ? score : 1) * Spared(score));
        return _sample.Truth.Average(person => Spared(person.Propensity)) * (valueOf(spared, 1) - valueOf(spared, 0));
    }

    private double ChanceOfHidden(double chanceOfTreatment) => (1 + ((Gamma - 1) * chanceOfTreatment)) / (1 + Gamma);

    private IEnumerable<double> Changed(string column, Func<double, double> change) =>
        _sample.Data.Numbers(column).Select((value, row) => _hidden[row] == 1 ? change(value) : value);
}
