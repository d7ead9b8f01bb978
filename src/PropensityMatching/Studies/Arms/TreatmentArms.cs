namespace PropensityMatching;

/// <summary>The arms that a treatment column holds, the reference first, and the study of each pair of them.</summary>
internal sealed class TreatmentArms
{
    private const int MostArms = 20;

    private readonly StudySettings _study;
    private readonly Column _column;
    private readonly Dictionary<string, int> _firstRows = [];

    /// <exception cref="StudyDataException">There are too few or too many arms, or a named one is absent.</exception>
    /// <exception cref="InvalidOperationException">The ATT has no target.</exception>
    public TreatmentArms(StudyData data, StudySettings study, string reference)
    {
        _study = study;
        _column = data.GetColumn(study.Treatment);
        CategoricalColumn categories = data.GetCategories(study.Treatment);
        int[] present = [.. categories.Codes.Distinct().Where(code => code >= 0).Order()];
        if (present.Length is < 2 or > MostArms)
        {
            throw Fault(
                $"has {Phrases.Count(present.Length, "value", "values")}, and FitArms takes 2 to {MostArms} arms. "
                + (present.Length < 2 ? "Give it rows of several." : "Cut or merge it into groups."));
        }

        Array.ForEach(present, code => _firstRows[categories.Levels[code]] = Array.IndexOf(categories.Codes, code));
        string[] levels = Array.ConvertAll(present, code => categories.Levels[code]);
        string first = Find(reference) ?? throw Absent(levels, "reference", reference);
        Values = [first, .. levels.Where(level => level != first)];

        string? named = study.TreatedValue is string value ? Find(value) ?? throw Absent(levels, "treated value", value)
            : Values is [_, string other] ? other
            : null;
        Target = study.Estimand switch
        {
            Estimand.Att => named ?? throw new InvalidOperationException(
                $"The ATT of {Values.Length} arms needs its target. Name one of {Phrases.Names(Values)} with "
                + "WithTreatedValue."),
            Estimand.Atc => Values.Length == 2 ? Values.Single(arm => arm != named) : first,
            _ => null,
        };
    }

    public string[] Values { get; }

    /// <summary>The arm that is the target population; null if that is drawn from all arms.</summary>
    public string? Target { get; }

    /// <summary>Every pair once: each arm against each that comes before it.</summary>
    public ArmPair[] Pairs =>
    [
        .. from second in Enumerable.Range(0, Values.Length)
           from first in Values.Skip(second + 1)
           select new ArmPair { First = first, Second = Values[second] },
    ];

    /// <summary>The arm that a caller means: by its spelling, or else as a flag or a number.</summary>
    public string? Find(string name) =>
        _firstRows.ContainsKey(name) ? name
        : _firstRows.Where(arm => TreatmentCoding.Means(_column, arm.Value, name)).ToArray() is [var only] ? only.Key
        : null;

    public bool HasSameArms(TreatmentArms other) => Values.Order().SequenceEqual(other.Values.Order());

    /// <summary>The study in which the first arm is the treated and the second the control.</summary>
    public StudySettings StudyOf(ArmPair pair) => Values.Length > 2
        ? _study with { Arms = new ArmOrder(Values, Target).Comparing(pair.First, pair.Second) }
        : _study with
        {
            TreatedValue = pair.First,
            StatedEstimand = Target is null ? _study.Estimand : Target == pair.First ? Estimand.Att : Estimand.Atc,
        };

    private StudyDataException Fault(string problem) => new($"The treatment '{_column.Name}' {problem}", _column.Name);

    private StudyDataException Absent(string[] levels, string role, string name) =>
        Fault($"holds {Phrases.Names(levels)}, but the {role} is given as {Wording.Quote(name)}. Give one of those.");
}
