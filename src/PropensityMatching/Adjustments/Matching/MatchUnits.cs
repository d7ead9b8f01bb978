using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The units to be matched: the cohort's rows, or in a replicate each row as often as it was drawn.</summary>
internal sealed class MatchUnits
{
    /// <param name="cohort">The rows.</param>
    /// <param name="strata">Each row's stratum of exact matching, if there are any.</param>
    /// <param name="copies">How often each row was drawn; null for the full sample.</param>
    /// <param name="choosesAmongTies">Whether a seed, and not a shared weight, settles ties.</param>
    public MatchUnits(Cohort cohort, int[]? strata, int[]? copies, bool choosesAmongTies)
    {
        Rows = copies is null ? null : Repeat(copies);
        Treated = Pick(cohort.IsTreated);
        Strata = strata is null ? null : Pick(strata);
        Order = choosesAmongTies ? new UnitOrder(() => Pick(cohort.ContentRanks)) : null;
        Calipers = Array.ConvertAll(((StudySettings)cohort.Settings).Adjustment.CovariateCalipers, caliper =>
        {
            double[] values = cohort.Data.GetNumbersOrDays(caliper.Column, "column of a caliper");
            return new CovariateCaliper(Pick(values), caliper.Width);
        });
        if (cohort.BarOfPersons is CovariateCaliper bar)
        {
            Calipers = [.. Calipers, bar with { Values = Pick(bar.Values) }];
        }
    }

    /// <summary>The row of each unit; null when units are rows.</summary>
    public int[]? Rows { get; }

    public bool[] Treated { get; private set; }

    public int[]? Strata { get; }

    public UnitOrder? Order { get; }

    public CovariateCaliper[] Calipers { get; }

    /// <summary>Each unit's value, given each row's. It is the same array when units are rows.</summary>
    public T[] Pick<T>(T[] values)
        where T : unmanaged
    {
        if (Rows is not int[] rows)
        {
            return values;
        }

        T[] picked = Arrays.Uninitialized<T>(rows.Length);
        Vectors.Gather(values, rows, picked);
        return picked;
    }

    /// <summary>The same units, of which all but the controls receive matches as the treated do.</summary>
    public MatchUnits AgainstControls(Cohort cohort)
    {
        var copy = (MatchUnits)MemberwiseClone();
        copy.Treated = Pick(Array.ConvertAll(cohort.Arms[Cohort.Control], member => member == 0));
        return copy;
    }

    public ScoreLine OnLine(double[] scores, Execution execution) =>
        new(scores, Treated, Strata, execution, Order) { CovariateCalipers = Calipers };

    public MatchingSpace InSpace(double[][] coordinates) => new(coordinates, Treated, Strata, Calipers);

    [MethodImpl(Lanes.Hot)]
    private static int[] Repeat(int[] copies)
    {
        int[] rows = new int[copies.Sum()];
        int unit = 0;
        for (int row = 0; row < copies.Length; row++)
        {
            for (int copy = 0; copy < copies[row]; copy++)
            {
                rows[unit++] = row;
            }
        }

        return rows;
    }
}
