namespace PropensityMatching;

// Fits to a follow-up that is no column of the data, as each of many outcomes is.
public abstract partial class Estimator<TSelf, TResult>
{
    /// <summary>Checks the sample once, and gives the fit of any follow-up of its rows.</summary>
    internal Func<FollowUpData, TResult> FitterOn(AdjustedSample sample, CancellationToken cancellation)
    {
        SampleReuse.Check(sample, Study, OutcomeColumns.None, cancellation);
        EstimatorSettings settings = Settings with { Study = sample.Fitted.Settings };
        var execution = Execution.Of(Study.MaxThreads, cancellation);
        return followUp => Estimate(new Analysis(sample, settings, progress: null)
        {
            Execution = execution,
            FollowUp = followUp,
            ChecksResidualBias = false,
        });
    }
}
