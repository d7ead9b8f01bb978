using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A trial at time zero: a row for each clone that follows its strategy then, with the person's covariates of that
/// period, the strategy as its treatment, and its own follow-up. The control clones come first.
/// </summary>
internal sealed class CloneCohort : Cohort
{
    private readonly Listing _listing;

    // The data have been reviewed as a whole, so the base class is not shown the covariates, which it would copy.
    private CloneCohort(
        StudyData given, Listing listing, StudySettings settings, OutcomeColumns outcome, Execution execution)
        : base(listing.ToTable(), settings with { Adjustment = Adjustment.None() }, outcome, execution, warnings: [])
    {
        _listing = listing;
        Settings = settings;
        Given = given;
        Survey = Clones.Rows.Units with { ClusterOfRow = listing.Units, DegreesOfFreedom = Clones.Rows.UnitCount - 1 };
    }

    public Clones Clones => _listing.Clones;

    public IProgress<ReplicateProgress>? Progress { get; private init; }

    public static CloneCohort Of(
        StudyData given,
        Clones clones,
        StudySettings settings,
        OutcomeColumns outcome,
        Execution execution,
        IProgress<ReplicateProgress>? progress) =>
        new(given, new Listing(clones, execution), settings, outcome, execution) { Progress = progress };

    /// <summary>The row here of the first clone that a block of units has in an arm.</summary>
    public int FirstCloneOf(int arm, int block) => _listing.FirstCloneOf(arm, block);

    /// <summary>Each clone's row of time zero among the periods.</summary>
    public int[] Starts => _listing.Starts;

    private sealed class Listing
    {
        private readonly int[] _firsts;
        private readonly double[] _times = [];
        private readonly double[] _statuses = [];

        public Listing(Clones clones, Execution execution)
        {
            Clones = clones;
            int parts = 2 * clones.Rows.BlockCount;
            _firsts = new int[parts + 1];
            execution.For(parts, (part, _) => _firsts[part + 1] = List(part, writes: false));
            for (int part = 0; part < parts; part++)
            {
                _firsts[part + 1] = checked(_firsts[part + 1] + _firsts[part]);
            }

            RequireBothArms();
            Starts = Arrays.Uninitialized<int>(_firsts[^1]);
            Units = Arrays.Uninitialized<int>(Starts.Length);
            _times = Arrays.Uninitialized<double>(Starts.Length);
            _statuses = Arrays.Uninitialized<double>(Starts.Length);
            execution.For(parts, (part, _) => List(part, writes: true));
        }

        public Clones Clones { get; }

        public int[] Starts { get; } = [];

        /// <summary>Each clone's unit, as the design numbers it.</summary>
        public int[] Units { get; } = [];

        private TrialSettings Trial => Clones.Emulation.Trial;

        public int FirstCloneOf(int arm, int block) => _firsts[(arm * Clones.Rows.BlockCount) + block];

        public StudyData ToTable()
        {
            StudyData data = Clones.Rows.Data;
            int firstTreated = FirstCloneOf(Treated, 0);
            int[] codes = Arrays.Zeroed<int>(Starts.Length);
            double[] arms = Arrays.Zeroed<double>(Starts.Length);
            codes.AsSpan(firstTreated).Fill(1);
            arms.AsSpan(firstTreated).Fill(1);

            string treatment = data.SlotOf(Trial.Treatment).Name;
            string[] names = [Trial.Control.ToString(), Trial.Treated.ToString()];
            ColumnSlot outcome = data.SlotOf(Clones.Emulation.Outcome);
            string time = data.SlotOf(Trial.Period).Name;
            return data.Take(Starts)
                .WithCopy(time, ".start")
                .With(new NumericColumn(treatment, arms, new CategoricalColumn(treatment, codes, names)))
                .With(new NumericColumn(outcome.Name, _statuses))
                .With(new NumericColumn(time, _times))
                .WithLabel(treatment, data.LabelOf(treatment))
                .WithLabel(outcome.Name, outcome.Label)
                .WithLabel(time, data.LabelOf(time))
                .WithLevelLabels(
                    treatment, (names[Control], Trial.Control.Title), (names[Treated], Trial.Treated.Title));
        }

        // A part is one arm in one block of units. Returns the number of its clones.
        [MethodImpl(Lanes.Hot)]
        private int List(int part, bool writes)
        {
            PersonPeriods rows = Clones.Rows;
            (int arm, int block) = Math.DivRem(part, rows.BlockCount);
            var buffer = new Clone[rows.LongestStay];
            int count = 0;
            for ((int unit, int units) = rows.UnitsIn(block); unit < units; unit++)
            {
                for ((int person, int persons) = rows.PersonsIn(unit); person < persons; person++)
                {
                    foreach (Clone clone in Clones.Of(person, arm, buffer))
                    {
                        if (writes && clone.Length > 0)
                        {
                            Write(_firsts[part] + count, clone, unit);
                        }

                        count += Math.Min(1, clone.Length);
                    }
                }
            }

            return count;
        }

        [MethodImpl(Lanes.Inline)]
        private void Write(int place, Clone clone, int unit)
        {
            Marks last = Clones.Rows.RowMarks[clone.LastRow];
            Starts[place] = clone.Start;
            Units[place] = Clones.Rows.Units.ClusterOfRow[unit];
            _times[place] = clone.Length;
            _statuses[place] = (last & Marks.Event) != 0 ? 1
                : (last & Marks.Competing) != 0 ? TrialAdjustment.CompetingStatus
                : 0;
        }

        private void RequireBothArms()
        {
            int[] counts = [FirstCloneOf(Treated, 0), _firsts[^1] - FirstCloneOf(Treated, 0)];
            if (!Array.Exists(Clones.Rows.RowMarks, marks => (marks & Marks.TimeZero) != 0))
            {
                throw Clones.Rows.Data.Fault(Trial.Eligibility, [], "is never 1", "No one can enter the trial.");
            }

            if (Array.IndexOf(counts, 0) is int empty and >= 0)
            {
                throw new EstimationException(
                    $"No one follows the strategy “{Trial.StrategyOf(empty)}” at time zero. If treatment starts only "
                    + "later, allow for that with Strategy.StartWithin or WithSequentialTrials. Eligibility must be "
                    + "that before the period's treatment.");
            }
        }
    }
}
