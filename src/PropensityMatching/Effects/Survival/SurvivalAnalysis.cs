namespace PropensityMatching;

/// <summary>
/// One survival fit under way: its follow-up, its curves, and the checks that all survival effects share.
/// </summary>
internal sealed class SurvivalAnalysis
{
    private ArmCurves? _estimated;

    /// <exception cref="StudyDataException">The follow-up has a fault.</exception>
    public SurvivalAnalysis(Analysis analysis, FollowUp followUp)
    {
        Analysis = analysis;
        Method = SurvivalMethod.Of(analysis.Settings);
        Outcome = OutcomeColumns.Of(followUp);
        if (analysis.FollowUp is null)
        {
            analysis.FollowUp = FollowUpReader.Read(analysis.Cohort.Data, followUp);
            FollowUpDoubts.Review(analysis.Cohort.Data, analysis.FollowUp, analysis.Warnings);
        }

        FollowUp = analysis.FollowUp;
        Curves = (analysis.Fit.Weigher as IOwnCurves)?.CurvesOf(FollowUp) ?? ArmCurves.Of(analysis.Sample, FollowUp);
        Counts = new(() => SurvivalCounts.Of(Curves.Tables, analysis.Sample));
        if (analysis.Settings.Combination.Effect.ReadsCurves && !Method.IsConditional)
        {
            analysis.References.Add(followUp.HasCompetingEvents ? Citations.AalenJohansen : Citations.KaplanAndMeier);
        }

        if (followUp.Censoring is not null)
        {
            analysis.References.Add(Citations.RobinsFinkelstein);
        }
    }

    public Analysis Analysis { get; }

    public SurvivalMethod Method { get; }

    public FollowUpData FollowUp { get; }

    /// <summary>The curves under the adjusted weights alone, which <see cref="ArmCurves.Fit"/> fits.</summary>
    public ArmCurves Curves { get; }

    /// <summary>The curves that the effect reads and the result shows: those, or their augmented form.</summary>
    public ArmCurves EstimatedCurves => _estimated ??= Method.CurvesOf(this);

    public Deferred<SurvivalCounts> Counts { get; }

    /// <summary>The columns that the effect reads.</summary>
    public OutcomeColumns Outcome { get; init; }

    /// <summary>
    /// The last time at which the effect reads the curves; null for one that pools the hazards of all times, where a
    /// thin risk set counts for as little as it holds.
    /// </summary>
    public double? Horizon { get; init; }

    private double[] Weights => Analysis.Sample.Weights;

    public SurvivalCurves MakeCurves() => new(this);

    /// <summary>The public curves, which cost a variance of their own and so are made when first read.</summary>
    public Deferred<SurvivalCurves> DeferCurves() => new(MakeCurves);

    /// <summary>Evaluates a measure and its variance, with the warnings that any follow-up may call for.</summary>
    /// <param name="measure">The effect.</param>
    /// <param name="conditionsOnCovariates">Whether its own model allows for drop-out that depends on them.</param>
    public Inference Run(EffectMeasure measure, bool conditionsOnCovariates = false)
    {
        Inference inference = Analysis.Run(measure);
        FollowUpReview.Run(Analysis, Curves);
        for (int arm = 0; arm < 2 && Horizon is double horizon; arm++)
        {
            string subject = $"The {Analysis.Cohort.Describe(arm)} arm";
            int[] rows = Curves.Tables[arm].Rows;
            EntryChecks.WarnOfThinRiskSets(FollowUp, rows, Weights, subject, Analysis.Warnings, horizon);
        }

        if (FollowUp.Definition.Censoring is Formula censoring)
        {
            DropOutChecks.ReviewWeights(Curves.Fit(), Analysis.Cohort.DesignOf(censoring), Analysis.Warnings);
        }
        else if (!conditionsOnCovariates && !Analysis.Settings.Study.Traits.FollowsClones)
        {
            Method.CheckDropOut(this);
        }

        return inference;
    }

    /// <exception cref="EstimationException">An arm has no events among the rows that have weight.</exception>
    public void RequireEvents(string remedy)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            if (!Array.Exists(Curves.Tables[arm].Rows, row => FollowUp.Grid.IsEvent[row] && Weights[row] > 0))
            {
                throw new EstimationException(
                    $"The {Analysis.Cohort.Describe(arm)} arm has no events in '{FollowUp.Definition.Status}' among "
                        + $"the rows that the adjustment uses. {remedy}");
            }
        }
    }

    /// <summary>Refuses a time past an arm's last follow-up, unless all of that arm has had some event.</summary>
    /// <param name="time">The time.</param>
    /// <param name="name">What the user called it.</param>
    public void RequireFollowUpTo(double time, string name)
    {
        RequireEntryBefore(time, name);
        Curves.Fit();
        double LimitOf(int arm) => Curves[arm].IsComplete ? double.MaxValue : Curves.Tables[arm].LastTime(Weights);
        double[] limits = [LimitOf(Cohort.Control), LimitOf(Cohort.Treated)];
        int shorter = limits[0] <= limits[1] ? 0 : 1;
        if (FollowUp.Tolerance.IsAfter(time, limits[shorter]))
        {
            throw new StudyDataException(
                $"{name} = {Phrases.Exact(time)} lies beyond the follow-up of the {Analysis.Cohort.Describe(shorter)} "
                    + $"arm in '{FollowUp.Definition.Time}'. Use a {name} above 0 and at most "
                    + $"{Phrases.Exact(limits[shorter])}.",
                FollowUp.Definition.Time);
        }
    }

    /// <summary>Refuses a time by which nobody in an arm has entered, since no risk is known by then.</summary>
    public void RequireEntryBefore(double time, string name)
    {
        for (int arm = 0; arm < 2 && FollowUp.EntryTimes is not null; arm++)
        {
            double first = UnobservedSpans.FirstEntry(FollowUp, Curves.Tables[arm].Rows, Weights);
            if (time == Horizon ? !FollowUp.Tolerance.IsAfter(time, first) : FollowUp.Tolerance.IsAfter(first, time))
            {
                throw new StudyDataException(
                    $"{name} = {Phrases.Exact(time)} is not after the first entry of the "
                        + $"{Analysis.Cohort.Describe(arm)} arm in '{FollowUp.Definition.Entry}', at "
                        + $"{Phrases.Exact(first)}. It counts from time zero, and not from entry. Use a later {name}, "
                        + "or a time that counts from entry.",
                    FollowUp.Definition.Entry);
            }
        }
    }

    /// <summary>For an effect that has no horizon, and yet compares the arms over all their time.</summary>
    public void WarnOfUnobservedSpans()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            string subject = $"The {Analysis.Cohort.Describe(arm)} arm";
            int[] rows = Curves.Tables[arm].Rows;
            UnobservedSpans.Warn(FollowUp, rows, Weights, subject, Analysis.Warnings, double.MaxValue);
        }
    }
}
