using System.Buffers;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The functions of one covariate x, about a knot k, from which a flexible model is built.</summary>
internal enum FactorShape
{
    /// <summary>x − k.</summary>
    Line,

    /// <summary>1 where x > k.</summary>
    StepAbove,

    /// <summary>1 where x ≤ k.</summary>
    StepBelow,

    /// <summary>x − k where x > k.</summary>
    HingeAbove,

    /// <summary>k − x where x ≤ k.</summary>
    HingeBelow,
}

/// <summary>One function of one covariate.</summary>
internal readonly record struct BasisFactor(int Covariate, FactorShape Shape, double Knot)
{
    public bool IsStep => Shape is FactorShape.StepAbove or FactorShape.StepBelow;

    /// <summary>For a step, 1 minus it.</summary>
    public BasisFactor OtherSide =>
        this with { Shape = Shape == FactorShape.StepAbove ? FactorShape.StepBelow : FactorShape.StepAbove };

    /// <summary>The product of a sparse column and this function, which is at least as sparse.</summary>
    [MethodImpl(Lanes.Hot)]
    public Predictor Times(Predictor parent, Predictor[] covariates)
    {
        int[] parentRows = parent.Rows!;
        int[] rows = ArrayPool<int>.Shared.Rent(parentRows.Length);
        double[] values = ArrayPool<double>.Shared.Rent(parentRows.Length);
        covariates[Covariate].Gather(parentRows, values);
        int count = 0;
        for (int entry = 0; entry < parentRows.Length; entry++)
        {
            // Written always and kept by the count, since a branch here could not be predicted.
            double product = At(values[entry]) * parent.ValueAt(entry);
            rows[count] = parentRows[entry];
            values[count] = product;
            count += product != 0 ? 1 : 0;
        }

        var column = new Predictor(rows[..count], IsStep && parent.Values is null ? null : values[..count]);
        ArrayPool<int>.Shared.Return(rows);
        ArrayPool<double>.Shared.Return(values);
        return column;
    }

    [MethodImpl(Lanes.Inline)]
    private double At(double x) => Shape switch
    {
        FactorShape.Line => x - Knot,
        FactorShape.StepAbove => x > Knot ? 1 : 0,
        FactorShape.StepBelow => x > Knot ? 0 : 1,
        FactorShape.HingeAbove => (x - Knot + Math.Abs(x - Knot)) / 2,
        _ => (Knot - x + Math.Abs(x - Knot)) / 2,
    };
}
