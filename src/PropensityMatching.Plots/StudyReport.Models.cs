namespace PropensityMatching;

// The stand-alone models, beside a study's effects or in a report of their own.
public sealed partial class StudyReport
{
    /// <summary>Adds a Cox model: its hazard ratios, its checks and its warnings.</summary>
    /// <param name="label">Its heading.</param>
    /// <param name="result">The fit.</param>
    public StudyReport WithModel(string label, CoxResult result) => WithPart(label, result, ReportedModel.Of);

    /// <inheritdoc cref="WithModel(string, CoxResult)"/>
    public StudyReport WithModel(string label, PooledCoxResult result) => WithPart(label, result, ReportedModel.Of);

    /// <summary>Adds Kaplan–Meier curves, with their counts, medians, test and warnings.</summary>
    /// <param name="label">Their heading.</param>
    /// <param name="result">The curves.</param>
    public StudyReport WithModel(string label, KaplanMeierResult result) => WithPart(label, result, ReportedModel.Of);

    /// <inheritdoc cref="WithModel(string, KaplanMeierResult)"/>
    public StudyReport WithModel(string label, PooledKaplanMeierResult result) =>
        WithPart(label, result, ReportedModel.Of);

    private StudyReport WithPart<TResult>(string label, TResult result, Func<string, TResult, ReportedModel> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        ArgumentNullException.ThrowIfNull(result);
        ReportedModel model = read(label, result);
        return With(copy => copy._additions = _additions with { Models = [.. _additions.Models, model] });
    }

    private TDocument Fill<TDocument>(TDocument page)
        where TDocument : ReportDocument =>
        _outcomes.Length + _subgroups.Length == 0 && _additions.Models.Length > 0
            ? ModelsSection.FillAlone(page, _additions.Models)
            : ReportPage.Fill(page, Content());
}
