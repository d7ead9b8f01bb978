using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Matched sets in which one row is alone in its arm, with a score for each row. Scores are signed so that a set speaks
/// for a higher effect when its lone row is above the others. Under Rosenbaum's model a row is up to Γ times as likely
/// as another to be the lone one, and the worst case gives that chance to the rows with the highest scores.
/// </summary>
internal sealed class ScoredSets
{
    // Set s has the places _starts[s] up to _starts[s + 1]: its lone row, and then the others in descending order.
    private readonly int[] _starts;
    private readonly double[] _scores;
    private readonly double[] _weights;

    /// <param name="sets">The sets.</param>
    /// <param name="sample">Its weights say how much each set counts.</param>
    /// <param name="scores">Each row's score.</param>
    /// <param name="sign">−1 to seek a lower effect.</param>
    public ScoredSets(RowGroups sets, SampleWeights sample, double[] scores, int sign)
    {
        double[] treated = sample.Cohort.Arms[Cohort.Treated];
        double[] treatedCounts = sets.Totals(treated);
        double[] controlCounts = sets.Totals(sample.Cohort.Arms[Cohort.Control]);
        _weights = sets.Totals(sample.WeightsOf(Cohort.Treated, Arrays.Uninitialized<double>(scores.Length)));
        _starts = new int[sets.Count + 1];
        for (int set = 0; set < sets.Count; set++)
        {
            _starts[set + 1] = _starts[set] + (int)(treatedCounts[set] + controlCounts[set]);
        }

        _scores = new double[_starts[^1]];
        int[] others = new int[sets.Count];
        for (int row = 0; row < scores.Length; row++)
        {
            if (sets.GroupOfRow[row] is int set and >= 0)
            {
                bool loneIsTreated = treatedCounts[set] == 1;
                int place = (treated[row] == 1) == loneIsTreated ? 0 : ++others[set];
                _scores[_starts[set] + place] = (loneIsTreated ? sign : -sign) * scores[row];
            }
        }

        for (int set = 0; set < sets.Count; set++)
        {
            Span<double> rest = _scores.AsSpan((_starts[set] + 1).._starts[set + 1]);
            rest.Sort();
            rest.Reverse();
        }
    }

    public int Count => _weights.Length;

    /// <summary>The scores of one set, the lone row's first.</summary>
    public ReadOnlySpan<double> this[int set] => _scores.AsSpan(_starts[set].._starts[set + 1]);

    public double WeightOf(int set) => _weights[set];

    /// <summary>The mean over the sets of the difference between their arms, less its largest expectation.</summary>
    /// <param name="gamma">The bias.</param>
    /// <param name="effect">What is first taken off the treated rows' scores.</param>
    [MethodImpl(Lanes.Hot)]
    public Excess ExcessAt(double gamma, double effect)
    {
        double sum = 0;
        double squares = 0;
        double products = 0;
        double nullVariance = 0;
        for (int set = 0; set < Count; set++)
        {
            ReadOnlySpan<double> scores = this[set];
            (double mean, double variance) = WorstMoments(scores[0] - effect, scores[1..], gamma);

            // The lone row's lead over the mean of the others is n / (n − 1) times that over the mean of all.
            double factor = _weights[set] * scores.Length / (scores.Length - 1);
            double excess = -factor * mean;
            sum += excess;
            squares += excess * excess;
            products += excess * _weights[set];
            nullVariance += factor * factor * variance;
        }

        double total = Vectors.Sum(_weights);
        double overall = sum / total;
        double residuals = squares - (2 * overall * products) + (overall * overall * Vectors.Dot(_weights, _weights));
        return new Excess(
            overall, Math.Sqrt(Math.Max(0, residuals) * Count / (Count - 1)) / total, Math.Sqrt(nullVariance) / total);
    }

    // The largest expected score of a draw from the set, measured from the lone row's, and among equals the largest
    // variance (Gastwirth, Krieger and Rosenbaum 2000). A row raises the mean for as long as it is not below it.
    [MethodImpl(Lanes.Inline)]
    private static (double Mean, double Variance) WorstMoments(double lone, ReadOnlySpan<double> others, double gamma)
    {
        double total = others.Length + 1;
        double sum = 0;
        double squares = 0;
        foreach (double other in others)
        {
            sum += other - lone;
            squares += (other - lone) * (other - lone);
        }

        // A row at the mean leaves it as it is and lowers the variance, so it must exceed it by more than rounding.
        double rounding = 1e-12 * (Math.Abs(others[0] - lone) + Math.Abs(others[^1] - lone));
        bool hasLone = false;
        for (int next = 0; next < others.Length || !hasLone;)
        {
            bool takesLone = !hasLone && (next == others.Length || others[next] < lone);
            double score = takesLone ? 0 : others[next++] - lone;
            if (!((score - rounding) * total > sum))
            {
                break;
            }

            hasLone |= takesLone;
            total += gamma - 1;
            sum += (gamma - 1) * score;
            squares += (gamma - 1) * score * score;
        }

        double mean = sum / total;
        return (mean, Math.Max(0, (squares / total) - (mean * mean)));
    }

    /// <param name="Mean">The excess.</param>
    /// <param name="Error">Its standard error, from its spread between the sets (Fogarty 2019).</param>
    /// <param name="NullError">Its standard deviation in the worst case, if every row has the stated effect.</param>
    internal readonly record struct Excess(double Mean, double Error, double NullError);
}
