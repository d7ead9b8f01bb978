using System.Diagnostics;

namespace PropensityMatching;

/// <summary>
/// How one estimate moves with the outputs of the fitted steps, filled in from the last step back to the first. An
/// output is known by its array, so a step needs no name for it and no knowledge of who reads it.
/// </summary>
/// <param name="rows">The number of rows.</param>
/// <param name="leftOut">
/// For a jackknife, the units: a model's terms are then those of leaving each out, which allows for leverage.
/// </param>
internal sealed class Derivatives(int rows, LeftOutUnits? leftOut = null)
{
    private readonly List<Dependence> _byOutput = [];

    // The outputs whose derivatives have changed since their step last read them.
    private readonly HashSet<double[]>? _untaken = SelfChecks.AreOn ? [] : null;
    private double[]? _rowTerms;

    /// <summary>
    /// Each row's term in the error of the estimate: the derivative in a factor on that row's weight. It is complete
    /// once every step has been walked.
    /// </summary>
    public double[] RowTerms => _rowTerms ??= Arrays.Zeroed<double>(rows);

    /// <summary>The units that a jackknife leaves out; null when no allowance for leverage is wanted.</summary>
    public LeftOutUnits? LeftOut => leftOut;

    /// <summary>The derivative in each value of an output; null if the estimate does not read it.</summary>
    public double[]? In(double[] output)
    {
        _untaken?.Remove(output);
        return Find(output);
    }

    /// <summary>Says that outputs are treated as known, so that their derivatives add no term.</summary>
    public void TakeAsFixed(params double[][] outputs) => _untaken?.ExceptWith(outputs);

    /// <summary>Adds to the derivatives in an output. The caller gives up the array of derivatives.</summary>
    public void Add(double[] output, double[] derivatives)
    {
        _untaken?.Add(output);
        if (Find(output) is double[] earlier)
        {
            Vectors.AddMultiple(earlier, 1, derivatives, earlier);
        }
        else
        {
            _byOutput.Add(new Dependence(output, derivatives));
        }
    }

    /// <summary>Lets each step answer, from the last to the first.</summary>
    public void WalkBack(IFittedStep[] steps)
    {
        for (int step = steps.Length - 1; step >= 0; step--)
        {
            steps[step].Differentiate(this);
        }
    }

    /// <summary>The rows' terms, once every step that is left has answered.</summary>
    public double[] TermsThrough(IFittedStep[] steps)
    {
        WalkBack(steps);
        return _untaken is { Count: > 0 }
            ? throw new UnreachableException("No step took up a derivative, so the variance would lack a term.")
            : RowTerms;
    }

    /// <summary>Adds to the rows' terms. The caller gives up the array.</summary>
    public void AddRowTerms(double[] terms)
    {
        if (_rowTerms is null)
        {
            _rowTerms = terms;
        }
        else
        {
            Vectors.AddMultiple(_rowTerms, 1, terms, _rowTerms);
        }
    }

    /// <summary>Adds what each row contributes through a model's coefficients.</summary>
    /// <param name="equations">The equations that the coefficients solve.</param>
    /// <param name="byLinearPredictor">How the estimate moves with each row's linear predictor.</param>
    public void AddEstimationTerms(EstimatingEquations equations, double[] byLinearPredictor) =>
        AddRowTerms(
            leftOut is null ? equations.TermsOf(byLinearPredictor) : equations.TermsOf(byLinearPredictor, leftOut));

    private double[]? Find(double[] output)
    {
        foreach (Dependence dependence in _byOutput)
        {
            if (dependence.Output == output)
            {
                return dependence.Derivatives;
            }
        }

        return null;
    }
}

/// <summary>The derivative of an estimate in each value of one step's output.</summary>
internal readonly record struct Dependence(double[] Output, double[] Derivatives);
