namespace PropensityMatching;

/// <summary>The replicate weights that a survey ships, with the factor on each one's squared deviation.</summary>
internal sealed class ShippedReplicates : ISetting
{
    private readonly string _kind;
    private readonly string[] _columns;
    private readonly double[] _multipliers;
    private readonly double? _fay;

    private ShippedReplicates(string kind, string[] columns, double[] multipliers, double? fay = null)
    {
        _kind = kind;
        _columns = columns;
        _multipliers = multipliers;
        _fay = fay;
        Weights = [.. columns.Zip(multipliers)];
    }

    public (string Column, double Scale)[] Weights { get; }

    public bool AreJackknife => _kind == nameof(Jackknife);

    private double[] DistinctOrAllMultipliers =>
        _multipliers.Distinct().Count() == 1 ? _multipliers[..1] : _multipliers;

    public static ShippedReplicates Jackknife(IEnumerable<string> columns, double multiplier) =>
        Alike(nameof(Jackknife), columns, _ => Require.Positive(multiplier));

    public static ShippedReplicates Jackknife(IEnumerable<string> columns, IEnumerable<double> multipliers)
    {
        string[] names = Checked(columns);
        double[] scales = [.. Require.NotNull(multipliers).Select(one => Require.Positive(one, nameof(multipliers)))];
        return scales.Length == names.Length
            ? new(nameof(Jackknife), names, scales)
            : throw new ArgumentException(
                $"Give one multiplier for each of the {names.Length} columns.", nameof(multipliers));
    }

    public static ShippedReplicates Brr(IEnumerable<string> columns, double fay)
    {
        double kept = 1 - Require.That(fay is >= 0 and < 1, fay, "from 0 to below 1");
        return Alike(nameof(Brr), columns, count => 1 / (count * Math.Pow(kept, 2)), fay);
    }

    public static ShippedReplicates Bootstrap(IEnumerable<string> columns) =>
        Alike(nameof(Bootstrap), columns, count => 1.0 / (count - 1));

    public static ShippedReplicates Bootstrap(IEnumerable<string> columns, double multiplier) =>
        Alike(nameof(Bootstrap), columns, _ => Require.Positive(multiplier));

    public static ShippedReplicates Create(StoredSetting stored)
    {
        string[] columns = stored.Texts("Columns");
        return stored.ByKind<ShippedReplicates>(new()
        {
            [nameof(Jackknife)] = () => stored.Numbers("Multipliers") is [double shared]
                ? Jackknife(columns, shared)
                : Jackknife(columns, stored.Numbers("Multipliers")),
            [nameof(Brr)] = () => Brr(columns, stored.Number("Fay")),
            [nameof(Bootstrap)] = () => Bootstrap(columns, stored.Number("Multiplier")),
        });
    }

    public Options Declare(StoredSetting stored)
    {
        Options<ShippedReplicates> options = stored.Declare(this, _kind).Given("Columns", _columns);
        return AreJackknife ? options.Given("Multipliers", DistinctOrAllMultipliers)
            : _fay is null ? options.Given("Multiplier", _multipliers[0])
            : options.Given("Fay", _fay);
    }

    public override string ToString()
    {
        string scale = _fay switch
        {
            0 => "BRR",
            double fay => $"BRR with Fay's factor {Phrases.Exact(fay)}",
            _ when DistinctOrAllMultipliers is [double shared] =>
                $"{_kind.ToLowerInvariant()} with multiplier {Phrases.Number(shared)}",
            _ => $"jackknife with multipliers from {Phrases.Number(_multipliers.Min())} to "
                + Phrases.Number(_multipliers.Max()),
        };
        return $"{_columns.Length} replicate weights ({_columns[0]} to {_columns[^1]}, {scale})";
    }

    private static ShippedReplicates Alike(
        string kind, IEnumerable<string> columns, Func<int, double> multiplierFor, double? fay = null)
    {
        string[] names = Checked(columns);
        return new(kind, names, Vectors.Filled(names.Length, multiplierFor(names.Length)), fay);
    }

    private static string[] Checked(IEnumerable<string> columns) =>
        Require.Columns(columns) is { Length: > 1 } names && names.Distinct().Count() == names.Length
            ? names
            : throw new ArgumentException("Give at least two replicate weights, each once.", nameof(columns));
}
