using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>
/// One thing that a formula learned from the rows of its fit, such as levels or knots, as plain values.
/// </summary>
/// <param name="Key">What it is and for which term, as <see cref="FormulaScope.Learn"/> files it.</param>
/// <param name="Kind">Which of the kinds below it is.</param>
/// <param name="Numbers">Its numbers.</param>
/// <param name="Names">Its levels, if it has any.</param>
internal sealed record LearnedValue(string Key, string Kind, double[] Numbers, string[] Names) : ISetting
{
    public static LearnedValue Of(string key, object value)
    {
        (string Kind, double[] Numbers) Flag(string kind, bool isSet) => (kind, [isSet ? 1 : 0]);
        LevelSet? levels = value as LevelSet ?? (value as BoundFactor.Coding)?.Levels;
        (string kind, double[] numbers) = value switch
        {
            bool flag => Flag("Flag", flag),
            double number => ("Number", [number]),
            double[] list => ("List", list),
            ColumnVariable.Role role => ("Role", [(int)role]),
            Standardization scale => ("Scale", [scale.Centre, scale.Scale]),
            LevelSet set => ("Codes", set.Numbers ?? []),
            BoundFactor.Coding coding =>
                ("Factor", [coding.Reference, coding.HasMissing ? 1 : 0, .. coding.Levels.Numbers ?? []]),
            BSplines splines => (nameof(BSplines), splines.Parameters),
            NaturalSplines natural => (nameof(NaturalSplines), natural.Cubics.Parameters),
            RestrictedCubicSplines restricted => (nameof(RestrictedCubicSplines), restricted.Knots),
            Polynomials polynomials => (nameof(Polynomials), polynomials.Parameters),
            _ => throw new NotSupportedException($"The term {Wording.Quote(key)} cannot be stored."),
        };
        return new LearnedValue(key, kind, numbers, levels?.Names ?? []);
    }

    public static LearnedValue Create(StoredSetting stored) =>
        new(
            stored.Text(nameof(Key)),
            stored.Text(nameof(Kind)),
            stored.AnyNumbers(nameof(Numbers)),
            stored.Has(nameof(Names)) ? stored.Texts(nameof(Names)) : []);

    public Options Declare(StoredSetting stored) =>
        stored.Declare(this, Kind)
            .Given(nameof(Key), Key)
            .Given(nameof(Numbers), (JsonNode)StoredSetting.ListOf(Numbers))
            .Given(nameof(Names), Names);

    /// <exception cref="ArgumentException">The numbers are not those of the kind.</exception>
    public object Restore()
    {
        object? value = (Kind, Numbers) switch
        {
            ("Flag", [double flag]) => flag == 1,
            ("Number", [double number]) => number,
            ("List", _) => Numbers,
            ("Role", [double role]) => Require.Defined((ColumnVariable.Role)(int)role),
            ("Scale", [double centre, double scale]) => new Standardization(centre, scale),
            ("Codes", _) => LevelsWith(Numbers),
            ("Factor", [double first, double missing, .. var numbers])
                when first >= 0 && first < Math.Max(1, Names.Length) =>
                new BoundFactor.Coding(LevelsWith(numbers), (int)first, missing == 1),
            (nameof(BSplines), _) => Splines(leastDegree: 1),
            (nameof(NaturalSplines), _) => new NaturalSplines(Splines(leastDegree: 3)),
            (nameof(RestrictedCubicSplines), { Length: >= 3 and <= Basis.MostFunctions }) =>
                new RestrictedCubicSplines(Numbers),
            (nameof(Polynomials), { Length: > 1 and <= Basis.MostFunctions }) => Polynomials.Of(Numbers),
            _ => null,
        };
        string type = value is Basis ? nameof(Basis) : value?.GetType().Name ?? "";
        return value is not null && Key.StartsWith($"{type} ", StringComparison.Ordinal) ? value : throw Unfit();
    }

    private LevelSet LevelsWith(double[] numbers) =>
        numbers.Length == 0 ? new LevelSet(Names)
        : numbers.Length == Names.Length ? new LevelSet(Names, numbers)
        : throw Unfit();

    private BSplines Splines(int leastDegree) =>
        Numbers is [double degree and <= Basis.MostFunctions, double lower, double upper, .. var inner]
        && degree >= leastDegree
        && inner.Length <= Basis.MostFunctions
            ? new BSplines(inner, lower, upper, (int)degree)
            : throw Unfit();

    private ArgumentException Unfit() => new($"The values of {Wording.Quote(Key)} are not those of a {Kind}.");
}
