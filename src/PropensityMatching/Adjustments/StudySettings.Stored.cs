namespace PropensityMatching;

internal sealed partial record StudySettings : ISetting
{
    // The last policy for a column is the one that holds.
    private IEnumerable<ColumnPolicy> PoliciesInForce =>
        Enumerable.Reverse(MissingValuesByColumn).DistinctBy(stated => stated.Column).Reverse();

    public Options Declare(StoredSetting stored) =>
        stored.Declare(this)
            .Given(nameof(Treatment), Treatment)
            .Text(nameof(TreatedValue), TreatedValue, (old, value) => old with { TreatedValue = Require.Column(value) })
            .Choice<Estimand>(nameof(Estimand), Estimand, (old, estimand) => old with { StatedEstimand = estimand })
            .Parts(nameof(Propensity), Propensity, PropensityModel.Create, (old, all) => old with { Propensity = all })
            .Parts(nameof(Prognostic), Prognostic, PrognosticModel.Create, (old, all) => old with { Prognostic = all })
            .Part(nameof(Adjustment), Adjustment, Adjustment.Create, (old, chosen) => old with { Adjustment = chosen })
            .Part(nameof(Survey), StatedSurvey, SurveyDesign.Create, (old, design) => old with { Survey = design })
            .Text(nameof(Persons), Persons, (old, column) => old with { Persons = Require.Column(column) })
            .Text("FrequencyWeights", Frequencies, (old, column) => old with { Frequencies = Require.Column(column) })
            .Parts("Reweighting", Reweightings, Reweighting.Create, (old, all) => all.Aggregate(old, With))
            .Choice<MissingValues>(nameof(MissingValues), MissingValues, (old, all) => old with { MissingValues = all })
            .Parts(
                nameof(MissingValuesByColumn),
                PoliciesInForce,
                ColumnPolicy.Create,
                (old, policies) => old with { MissingValuesByColumn = policies })
            .Text("Balance", BalanceFormula?.Text, (old, text) => old with { BalanceFormula = Formula.Parse(text) })
            .Whole(nameof(Seed), Seed, (old, seed) => old with { Seed = seed })
            .Whole(nameof(MaxThreads), MaxThreads, (old, threads) => old.WithMaxThreads(threads));
}
