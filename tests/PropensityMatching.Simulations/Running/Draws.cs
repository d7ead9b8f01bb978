namespace PropensityMatching.Simulations;

/// <summary>
/// A random stream (SplitMix64) that depends only on a name and an index. <see cref="Random"/> does not promise the
/// same numbers in every version of .NET.
/// </summary>
internal sealed class Draws
{
    private ulong _state;

    public Draws(string name, int index)
    {
        foreach (char letter in name)
        {
            _state = NextBits() ^ letter;
        }

        _state = NextBits() ^ (ulong)index;
        _state = NextBits();
    }

    /// <summary>Above 0 and below 1, so that its logarithm is finite.</summary>
    public double Uniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    public int Below(int count) => (int)(Uniform() * count);

    public double Exponential() => -Math.Log(Uniform());

    public double Normal() => Math.Sqrt(2 * Exponential()) * double.CosPi(2 * Uniform());

    /// <summary>Marsaglia's polar method, which gives two for one logarithm.</summary>
    public void FillNormal(double[] values)
    {
        for (int filled = 0; filled < values.Length;)
        {
            double first = (2 * Uniform()) - 1;
            double second = (2 * Uniform()) - 1;
            double square = (first * first) + (second * second);
            if (square < 1)
            {
                double factor = Math.Sqrt(-2 * Math.Log(square) / square);
                values[Math.Min(filled + 1, values.Length - 1)] = second * factor;
                values[filled] = first * factor;
                filled += 2;
            }
        }
    }

    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    /// <summary>One of some values, with chances in the given proportions.</summary>
    public T Pick<T>(params (double Chance, T Value)[] choices)
    {
        double place = Uniform() * choices.Sum(choice => choice.Chance);
        return choices.First(choice => (place -= choice.Chance) <= 0).Value;
    }

    public double Bernoulli(double probability) => Uniform() < probability ? 1 : 0;

    /// <summary>A simple random sample, without replacement, of the numbers below <paramref name="total"/>.</summary>
    public int[] Choose(int count, int total)
    {
        var chosen = new SortedSet<int>();
        while (chosen.Count < count)
        {
            chosen.Add(Below(total));
        }

        return [.. chosen];
    }

    private ulong NextBits()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
