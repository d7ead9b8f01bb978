using System.Runtime.CompilerServices;

namespace PropensityMatching;

// Sums over the matched sets. Recipients that share a set are taken together, so ties cost nothing.
internal sealed partial class Matches
{
    /// <summary>What a recipient with a set of M donors gives to each: 1, 1/M or 1/M².</summary>
    private enum Gift
    {
        One,
        Share,
        SquaredShare,
    }

    /// <summary>Writes 1 at each recipient that has a donor.</summary>
    [MethodImpl(Lanes.Hot)]
    public void MarkMatched(double[] marks)
    {
        for (int place = 0; place < _sets.Length; place++)
        {
            if (_sets[place].Length > 0)
            {
                marks[_recipients[place]] = 1;
            }
        }
    }

    /// <summary>Counts each recipient's donors, and each donor's recipients.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Count(CountSummary donors, CountSummary uses)
    {
        foreach (Run set in _sets)
        {
            donors.Add(SizeOf(set));
        }

        foreach (double times in Received(Gift.One))
        {
            uses.Add((int)Math.Round(times));
        }
    }

    /// <summary>Adds K to each donor: every matched recipient hands out a weight of 1 in equal shares.</summary>
    public void AddDonorWeights(double[] totals) => AddToDonors(Gift.Share, totals);

    /// <summary>
    /// The same under survey weights: every matched recipient hands out its own weight, which its donors share in
    /// proportion to theirs.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void AddDonorWeights(double[] own, double[] totals)
    {
        double[] donorWeights = Arrays.Uninitialized<double>(_donors.Length);
        Vectors.Gather(own, _donors, donorWeights);
        var sums = new RunTotals(donorWeights);
        var factors = new RunTotals(Arrays.Zeroed<double>(_donors.Length));
        for (Run sharing = SharingFrom(0); sharing.Length > 0; sharing = SharingFrom(sharing.End))
        {
            double handedOut = 0;
            foreach (int recipient in sharing.Of(_recipients))
            {
                handedOut += own[recipient];
            }

            Run set = _sets[sharing.Start];
            AddOver(set, handedOut / SumOver(set, sums), factors);
        }

        double[] received = factors.Settle();
        for (int position = 0; position < received.Length; position++)
        {
            totals[_donors[position]] += donorWeights[position] * received[position];
        }
    }

    /// <summary>The harmonic mean of the matched recipients' numbers of donors.</summary>
    public double TypicalDonorCount() => CountMatched / _sets.Sum(set => set.Length > 0 ? 1.0 / SizeOf(set) : 0);

    /// <summary>Adds K′ to each donor: the sum of the squares of the shares that it receives.</summary>
    public void AddSquaredShares(double[] totals) => AddToDonors(Gift.SquaredShare, totals);

    /// <summary>Writes, at each matched recipient and nowhere else, the mean of its donors' values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void MeanOverDonors(double[] values, double[] means)
    {
        double[] donorValues = Arrays.Uninitialized<double>(_donors.Length);
        Vectors.Gather(values, _donors, donorValues);
        var sums = new RunTotals(donorValues);
        for (Run sharing = SharingFrom(0); sharing.Length > 0; sharing = SharingFrom(sharing.End))
        {
            Run set = _sets[sharing.Start];
            if (set.Length > 0)
            {
                double mean = SumOver(set, sums) / SizeOf(set);
                foreach (int recipient in sharing.Of(_recipients))
                {
                    means[recipient] = mean;
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddToDonors(Gift gift, double[] totals)
    {
        double[] received = Received(gift);
        for (int position = 0; position < received.Length; position++)
        {
            totals[_donors[position]] += received[position];
        }

        Arrays.Return(received);
    }

    // What each donor receives, by its position in the list.
    [MethodImpl(Lanes.Hot)]
    private double[] Received(Gift gift)
    {
        var gifts = new RunTotals(Arrays.Zeroed<double>(_donors.Length));
        for (Run sharing = SharingFrom(0); sharing.Length > 0; sharing = SharingFrom(sharing.End))
        {
            Run set = _sets[sharing.Start];
            double size = SizeOf(set);
            double divisor = gift switch
            {
                Gift.Share => size,
                Gift.SquaredShare => size * size,
                _ => 1,
            };
            AddOver(set, sharing.Length / divisor, gifts);
        }

        return gifts.Settle();
    }

    [MethodImpl(Lanes.Inline)]
    private double SumOver(Run set, RunTotals byPosition)
    {
        if (_groups is null)
        {
            return byPosition.Sum(set);
        }

        double sum = 0;
        foreach (DonorGroup group in set.Of(_groups))
        {
            sum += byPosition.Sum(group.Positions);
        }

        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    private void AddOver(Run set, double amount, RunTotals byPosition)
    {
        if (_groups is null)
        {
            byPosition.Add(set, amount);
            return;
        }

        foreach (DonorGroup group in set.Of(_groups))
        {
            byPosition.Add(group.Positions, amount);
        }
    }

    /// <summary>The places from <paramref name="first"/> on whose recipients have its set; empty at the end.</summary>
    [MethodImpl(Lanes.Inline)]
    private Run SharingFrom(int first)
    {
        Run[] sets = _sets;
        int end = Math.Min(first + 1, sets.Length);
        while (end < sets.Length && sets[end].Start == sets[first].Start && sets[end].End == sets[first].End)
        {
            end++;
        }

        return new Run(first, end);
    }
}
