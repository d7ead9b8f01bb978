using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>How often each positive count occurs. A count of zero is passed over.</summary>
internal sealed class CountSummary
{
    private int[] _frequencies = new int[16];

    public int Least => Array.FindIndex(_frequencies, 1, frequency => frequency > 0);

    public int Most => Array.FindLastIndex(_frequencies, frequency => frequency > 0);

    public double Mean
    {
        get
        {
            double total = 0;
            for (int count = 1; count < _frequencies.Length; count++)
            {
                total += (double)count * _frequencies[count];
            }

            return total / Above(0);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public void Add(int count)
    {
        if (count >= _frequencies.Length)
        {
            Array.Resize(ref _frequencies, 2 * count);
        }

        _frequencies[count]++;
    }

    /// <summary>The number of counts that are greater than a limit.</summary>
    public int Above(int limit)
    {
        int number = 0;
        for (int count = _frequencies.Length - 1; count > limit; count--)
        {
            number += _frequencies[count];
        }

        return number;
    }
}
