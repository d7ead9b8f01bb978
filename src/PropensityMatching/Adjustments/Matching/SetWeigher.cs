namespace PropensityMatching;

/// <summary>Weighs matches that part the rows into sets, in which every recipient has the same donors.</summary>
internal class SetWeigher(SampleWeights sample, ScoreSet scores, ExactStrata? exact, PrepareMatching prepare)
    : MatchWeigher(sample, scores, exact, prepare)
{
    private RowGroups? _sets;

    /// <summary>The matched sets of the full sample.</summary>
    public override RowGroups Sets => _sets ??= NumberSets();

    protected override bool ChoosesAmongTies => true;

    protected int DonorArm => Sample.Settings.Imputes(Cohort.Control) ? Cohort.Control : Cohort.Treated;

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new SetWeigher(replica, scores, Matches.Exact, Prepare);

    private RowGroups NumberSets()
    {
        int[] sets = Arrays.Uninitialized<int>(Cohort.Count);
        Array.Fill(sets, -1);
        int count = 0;
        for (int row = 0; row < sets.Length; row++)
        {
            if (Matches.ByDonorArm[DonorArm]!.DonorsOf(row) is [int first, ..] donors)
            {
                int set = sets[first] < 0 ? count++ : sets[first];
                Array.ForEach(donors, donor => sets[donor] = set);
                sets[row] = set;
            }
        }

        return new RowGroups(sets, count);
    }
}
