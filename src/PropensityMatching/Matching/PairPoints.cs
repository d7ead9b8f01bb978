using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The Euclidean distances between recipients and donors, by position, in whole steps.</summary>
internal sealed class PairPoints
{
    private readonly int _dimensions;
    private readonly double[] _recipients;
    private readonly double[] _donors;

    /// <param name="problem">The units.</param>
    /// <param name="coordinates">The columns of every unit's coordinates.</param>
    /// <param name="steps">The steps in the diagonal of the box that holds them all.</param>
    public PairPoints(PairingProblem problem, double[][] coordinates, long steps)
    {
        double diagonal = Math.Sqrt(coordinates.Sum(column => Math.Pow(column.Max() - column.Min(), 2)));
        double scale = diagonal > 0 ? steps / diagonal : 0;
        double[] ByPosition(SortedArm arm) =>
            [.. arm.Units.SelectMany(unit => coordinates.Select(column => scale * column[unit]))];

        _dimensions = coordinates.Length;
        _recipients = ByPosition(problem.Recipients);
        _donors = ByPosition(problem.Donors);
    }

    [MethodImpl(Lanes.Inline)]
    public long Distance(int recipient, int donor)
    {
        ReadOnlySpan<double> one = _recipients.AsSpan(recipient * _dimensions, _dimensions);
        ReadOnlySpan<double> other = _donors.AsSpan(donor * _dimensions, _dimensions);
        double squares = 0;
        for (int dimension = 0; dimension < one.Length; dimension++)
        {
            squares += (one[dimension] - other[dimension]) * (one[dimension] - other[dimension]);
        }

        return (long)(Math.Sqrt(squares) + 0.5);
    }
}
