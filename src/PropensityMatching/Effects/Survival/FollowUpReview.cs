namespace PropensityMatching;

/// <summary>
/// The warnings that a study's rows are not whole follow-ups from a time zero at which the arm is known.
/// </summary>
internal static class FollowUpReview
{
    public static void Run(Analysis analysis, ArmCurves curves)
    {
        StudySettings study = analysis.Settings.Study;
        if (study.Traits.FollowsClones)
        {
            return;
        }

        if (study.Persons is string persons)
        {
            IntervalChecks.WarnOfLackingEntry(analysis.Cohort.Data, curves.FollowUp, persons, analysis.Warnings);
        }
        else if (IntervalChecks.Chains(analysis.Cohort.Data, curves.FollowUp, study.Survey?.Clusters) is string chains)
        {
            // This says more than that ids repeat.
            analysis.Warnings.RemoveAll(warning => warning.Code == WarningCode.RepeatedRows);
            analysis.Warnings.Add(
                WarningCode.RepeatedRows,
                $"{chains} Each is taken as a person who enters late, which biases the estimate, with clusters too. "
                + "Call WithPersons, or if the treatment changes use TargetTrial.");
        }

        ImmortalTime.Warn(curves.Fit().Tables, arm => $"The {analysis.Cohort.Describe(arm)} arm", analysis.Warnings);
    }
}
