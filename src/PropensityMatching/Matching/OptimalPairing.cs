using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Optimal matching without replacement on one score: a line assignment in each stratum, between the donors and as
/// many copies of each recipient as it may have donors.
/// </summary>
internal sealed class OptimalPairing
{
    private readonly PairingProblem _problem;
    private readonly LineAssignment _assignment;

    // For the stratum in hand: the copies' scores, and which copies and donors the assignment pairs.
    private readonly double[] _copies;
    private readonly bool[] _copyChosen;
    private readonly bool[] _donorChosen;

    // For all strata so far: the chosen donors' units in order, and each recipient's run of them.
    private readonly int[] _chosenDonors;
    private readonly Run[] _sets;
    private int _chosenCount;

    private OptimalPairing(PairingProblem problem)
    {
        _problem = problem;
        int mostCopies = MostCopies(problem);
        int mostDonors = problem.Donors.LargestStratum;
        var covering = new CoveringAssignment(mostCopies, mostDonors, problem);
        _assignment = new LineAssignment(mostCopies, mostDonors, problem.Caliper, covering);
        _copies = Arrays.Uninitialized<double>(mostCopies);
        _copyChosen = new bool[mostCopies];
        _donorChosen = new bool[mostDonors];
        _chosenDonors = Arrays.Uninitialized<int>(problem.Donors.Units.Length);
        _sets = new Run[problem.Recipients.Units.Length];
    }

    public static Matches Match(PairingProblem problem)
    {
        var pairing = new OptimalPairing(problem);
        for (int stratum = 0; stratum < problem.Recipients.StratumCount; stratum++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            Run recipients = problem.Recipients.Stratum(stratum);
            Run pool = problem.Donors.Stratum(stratum);
            if (recipients.Length > 0 && pool.Length > 0)
            {
                pairing.Pair(recipients, pool);
            }
        }

        int[] donors = pairing._chosenDonors[..pairing._chosenCount];
        return new Matches(problem.UnitCount, problem.Recipients.Units, donors, pairing._sets);
    }

    private static int MostCopies(PairingProblem problem)
    {
        long most = 0;
        for (int stratum = 0; stratum < problem.Recipients.StratumCount; stratum++)
        {
            long repeats = Math.Min(problem.Ratio, problem.Donors.Stratum(stratum).Length);
            most = Math.Max(most, repeats * problem.Recipients.Stratum(stratum).Length);
        }

        return most <= Array.MaxLength
            ? (int)most
            : throw new EstimationException(
                $"A ratio of {problem.Ratio} is too large to match this many units optimally.");
    }

    [MethodImpl(Lanes.Hot)]
    private void Pair(Run recipients, Run pool)
    {
        int copyCount = 0;
        for (int recipient = recipients.Start; recipient < recipients.End; recipient++)
        {
            for (int repeat = Math.Min(_problem.QuotaOf(recipient), pool.Length); repeat > 0; repeat--)
            {
                _copies[copyCount++] = _problem.Recipients.Scores[recipient];
            }
        }

        _assignment.Choose(
            _copies.AsSpan(0, copyCount),
            pool.Of(_problem.Donors.Scores),
            _copyChosen.AsSpan(0, copyCount),
            _donorChosen.AsSpan(0, pool.Length));
        DealDonors(recipients, pool.Length);

        // Every donor is written and only a chosen one is kept, which spares a branch that cannot be predicted.
        ReadOnlySpan<int> donors = pool.Of(_problem.Donors.Units);
        int count = _chosenCount;
        for (int donor = 0; donor < donors.Length; donor++)
        {
            _chosenDonors[count] = donors[donor];
            count += _donorChosen[donor] ? 1 : 0;
        }

        _chosenCount = count;
    }

    /// <summary>
    /// Hands the stratum's chosen donors to its chosen copies in order. Equal recipients share theirs evenly: that
    /// costs no distance, and leaves the fewest of them without a donor.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void DealDonors(Run recipients, int poolSize)
    {
        int next = _chosenCount;
        int position = recipients.Start;
        int copy = 0;
        while (position < recipients.End)
        {
            Run equal = _problem.Recipients.TiesFrom(position, recipients.End, _problem.Ties);
            int remaining = 0;
            for (int recipient = equal.Start; recipient < equal.End; recipient++)
            {
                for (int repeat = Math.Min(_problem.QuotaOf(recipient), poolSize); repeat > 0; repeat--)
                {
                    remaining += _copyChosen[copy++] ? 1 : 0;
                }
            }

            for (; position < equal.End; position++)
            {
                int share = remaining / (equal.End - position);
                _sets[position] = new Run(next, next + share);
                next += share;
                remaining -= share;
            }
        }
    }
}
