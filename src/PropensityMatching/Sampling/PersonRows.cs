using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The rows of each person, in order of time.</summary>
/// <param name="Order">The rows, person after person.</param>
/// <param name="Starts">Where each person's rows begin in that order, and lastly where they all end.</param>
internal sealed record PersonRows(int[] Order, int[] Starts)
{
    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int person] => Order.AsSpan(Starts[person]..Starts[person + 1]);

    /// <summary>Gathers rows by their persons, who are numbered from 0, and sorts each person's by a time.</summary>
    [MethodImpl(Lanes.Hot)]
    public static PersonRows Of(RowGroups persons, double[] times)
    {
        int[] starts = new int[persons.Count + 1];
        foreach (int person in persons.GroupOfRow)
        {
            starts[person + 1]++;
        }

        for (int person = 0; person < persons.Count; person++)
        {
            starts[person + 1] += starts[person];
        }

        int[] next = [.. starts];
        int[] order = Arrays.Uninitialized<int>(times.Length);
        double[] keys = Arrays.Uninitialized<double>(times.Length);
        for (int row = 0; row < order.Length; row++)
        {
            int place = next[persons.GroupOfRow[row]]++;
            order[place] = row;
            keys[place] = times[row];
        }

        for (int person = 0; person < persons.Count; person++)
        {
            Range own = starts[person]..starts[person + 1];
            keys.AsSpan(own).Sort(order.AsSpan(own));
        }

        return new PersonRows(order, starts);
    }
}
