namespace PropensityMatching;

/// <summary>
/// The distribution of the largest of several correlated standard normals, each a combination of d independent ones.
/// Those are a direction times a radius, whose square is χ² on d degrees of freedom. The radius is integrated exactly,
/// and the directions are an evenly spread sample, which leaves a tail within about 1% of its value.
/// </summary>
internal sealed class LargestOfNormals
{
    private const int Directions = 8192;

    // The directions are pooled by rank, since the tail changes little between neighbours.
    private const int DirectionsInPool = 16;

    private readonly int _count;
    private readonly int _dimensions;
    private readonly int _sides;

    // For each pool of directions, the largest of the normals at radius 1.
    private readonly double[] _reaches;

    /// <param name="loadings">Each normal's combination, on any scale.</param>
    /// <param name="isTwoSided">Whether their absolute values count.</param>
    public LargestOfNormals(double[][] loadings, bool isTwoSided)
    {
        _count = loadings.Length;
        _dimensions = loadings[0].Length;
        _sides = isTwoSided ? 2 : 1;

        double[][] units = Array.ConvertAll(loadings, OfUnitLength);
        double[] strides = StridesIn(_dimensions);
        double[] direction = new double[_dimensions];
        double Along(double[] unit) =>
            isTwoSided ? Math.Abs(Vectors.Dot(unit, direction)) : Vectors.Dot(unit, direction);

        double[] reaches = new double[Directions];
        for (int draw = 0; draw < Directions; draw++)
        {
            for (int dimension = 0; dimension < _dimensions; dimension++)
            {
                double uniform = (0.5 + ((draw + 1) * strides[dimension])) % 1;
                direction[dimension] = Distributions.Quantile(uniform, double.PositiveInfinity);
            }

            reaches[draw] = units.Max(Along) / Math.Sqrt(Vectors.Dot(direction, direction));
        }

        _reaches = [.. reaches.Order().Chunk(DirectionsInPool).Select(pool => pool.Average())];
    }

    /// <summary>The chance that some of them is as extreme as one is with the given chance.</summary>
    public double TailFor(double singleTail)
    {
        if (_count == 1 || singleTail is 0 or 1)
        {
            return singleTail;
        }

        double bound = -Distributions.Quantile(singleTail / _sides, double.PositiveInfinity);
        double Beyond(double reach) => Distributions.ChiSquareUpperTail(Math.Pow(bound / reach, 2), _dimensions);
        double tail = _reaches.Average(reach =>
            reach > 0 ? (bound > 0 ? Beyond(reach) : 1) : (bound < 0 ? 1 - Beyond(reach) : 0));

        // It lies between that of one alone and Bonferroni's bound, which also holds the far tail in place.
        return Math.Clamp(tail, singleTail, Math.Min(1, _count * singleTail));
    }

    /// <summary>The inverse of <see cref="TailFor"/>.</summary>
    public double SingleTailFor(double tail)
    {
        (double low, double high) = (tail / _count, tail);
        while (high - low > 1e-9 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = TailFor(middle) < tail ? (middle, high) : (low, middle);
        }

        return high;
    }

    // The powers of the root of xᵈ⁺¹ = x + 1, whose multiples fill a cube evenly.
    private static double[] StridesIn(int dimensions)
    {
        double root = 2;
        for (int step = 0; step < 60; step++)
        {
            root = Math.Pow(1 + root, 1.0 / (dimensions + 1));
        }

        return [.. Enumerable.Range(1, dimensions).Select(power => Math.Pow(root, -power))];
    }

    private static double[] OfUnitLength(double[] vector)
    {
        double length = Math.Sqrt(Vectors.Dot(vector, vector));
        return Array.ConvertAll(vector, element => element / length);
    }
}
