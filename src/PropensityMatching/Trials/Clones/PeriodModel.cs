using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Which rows a model of a trial is fitted to, and what it predicts there.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Design">The columns, in all rows.</param>
/// <param name="Response">0 or 1 in all rows.</param>
/// <param name="Looked">The marks that decide whether a row is the model's.</param>
/// <param name="Wanted">Those of them that its rows have.</param>
internal sealed record PeriodProblem(string Name, ModelDesign Design, double[] Response, Marks Looked, Marks Wanted);

/// <summary>
/// One logistic model of a trial: of starting, of staying on treatment, or of loss. Rows are many, so it keeps no array
/// of its own for them, and works in the caller's.
/// </summary>
internal sealed class PeriodModel(PeriodProblem problem, PersonPeriods rows, Execution execution, PeriodModel? full)
{
    // With this many units and responses of each kind for every coefficient, leverage moves an error by under 1%.
    private const int PlentyForEachCoefficient = 200;

    // By a row's marks: 1 if it is the model's, and otherwise 0. A branch on that could not be predicted.
    private readonly double[] _ownership =
        [.. Enumerable.Range(0, 256).Select(marks => ((Marks)marks & problem.Looked) == problem.Wanted ? 1.0 : 0)];

    private readonly BinaryRegression _model = new(problem.Design.Regressors, BinaryFamily.Logistic, execution);
    private BinaryRegression? _start;
    private EstimatingEquations? _equations;
    private double _rarerCount;

    /// <summary>False if its rows all have the same response, whose chance is then 1.</summary>
    public bool IsFitted => _rarerCount > 0;

    public PeriodModel NewReplica()
    {
        (problem.Design.Regressors as StandardizedColumns)?.MayKeepTiles = true;
        return new PeriodModel(problem, rows, execution.OneThread, this);
    }

    /// <summary>Fits the model under the units' multipliers, and writes the chances of its own rows.</summary>
    public void Fit(double[]? multipliers, double[] chances, double[] scratch)
    {
        var sums = new (double Weight, double Responses)[rows.BlockCount];
        execution.For(sums.Length, (block, _) => sums[block] = WriteWeights(block, multipliers, scratch));
        double total = sums.Sum(sum => sum.Weight);
        double responses = sums.Sum(sum => sum.Responses);
        _rarerCount = Math.Min(responses, total - responses) is var rarer && rarer > 1e-9 * total ? rarer : 0;
        if (IsFitted)
        {
            FitModel(scratch);
            _model.Predict(scratch, scratch);
        }

        execution.For(rows.BlockCount, (block, _) => CopyOwn(block, IsFitted ? scratch : problem.Response, chances));
    }

    /// <summary>Copies the values of this model's rows, with zero for the others.</summary>
    public void Select(double[] values, double[] own) =>
        execution.For(rows.BlockCount, (block, _) => Select(block, values, own));

    /// <summary>Adds what each unit contributes through the coefficients.</summary>
    /// <param name="byLogit">
    /// The estimate's derivative in each row's logit, zero outside the model. It is used up.
    /// </param>
    /// <param name="chances">The chances of the fit.</param>
    /// <param name="leftOut">The units by row, to allow for their leverage; otherwise null.</param>
    /// <param name="terms">The units' terms.</param>
    public void AddTerms(double[] byLogit, double[] chances, Lazy<LeftOutUnits>? leftOut, double[] terms)
    {
        // Under a strategy of never treating, no weight depends on the model of staying.
        if (!IsFitted || !byLogit.AsSpan().ContainsAnyExcept(0, -0.0))
        {
            return;
        }

        int coefficients = _model.Coefficients.Length;
        if (leftOut is not null && Math.Min(_rarerCount, rows.UnitCount) < PlentyForEachCoefficient * coefficients)
        {
            _equations ??= LogisticEquations.Of(_model, problem.Response, chances, OwnRows(), execution);
            double[] byUnit = leftOut.Value.Clusters!.Totals(_equations.TermsOf(byLogit, leftOut.Value));
            Vectors.AddMultiple(terms, 1, byUnit, terms);
            return;
        }

        // A unit's term is Σ (y − p) xᵀI⁻¹D over its rows, where D = Σ derivative × x over all rows.
        var pass = new RowPass(problem.Design.Regressors, execution);
        pass.SumMoments(byLogit, null);
        double[] direction = [.. pass.Gradient];
        _model.Information.Solve(direction);
        pass.Predict(direction, byLogit);
        execution.For(rows.BlockCount, (block, _) => AddProducts(block, byLogit, chances, terms));
    }

    /// <summary>Warns of dropped columns, and of rows whose chance is harmfully certain.</summary>
    public void Review(double[] chances, Predicate<double> isHarmful, string harm, List<StudyWarning> warnings)
    {
        if (!IsFitted)
        {
            return;
        }

        problem.Design.WarnOfAliased(_model.IsAliased, problem.Name, warnings);
        bool IsCertain(int row) =>
            Owns(rows.RowMarks[row]) && Separation.IsCertain(chances[row]) && isHarmful(chances[row]);
        if (!_model.Divergence.IsEmpty && rows.Data.RowsWhere(IsCertain).Count() is int certain and > 0)
        {
            warnings.Add(
                WarningCode.PartialSeparation,
                $"In the {problem.Name}, {Phrases.Names(problem.Design.NamesWhere(_model.Diverges))} makes "
                + $"{Phrases.Count(certain, "row", "rows")} {harm}. Where a strategy needs otherwise, no clone stands "
                + "for them. Merge rare levels, simplify the formula, or narrow the eligibility.");
        }
    }

    [MethodImpl(Lanes.Inline)]
    private bool Owns(Marks marks) => _ownership[(int)marks] == 1;

    private double[] OwnRows() => Array.ConvertAll(rows.RowMarks, marks => _ownership[(int)marks]);

    private void FitModel(double[] weights)
    {
        try
        {
            _model.Fit(problem.Response, weights, full?.StartOfReplicates());
        }
        catch (EstimationException)
        {
            throw new EstimationException($"The {problem.Name} did not converge. Simplify its formula.");
        }
    }

    // A replicate reads the weights of the fit that it starts from, and those of the first fit have been overwritten.
    private BinaryRegression StartOfReplicates()
    {
        lock (_model)
        {
            if (_start is null)
            {
                var start = new BinaryRegression(problem.Design.Regressors, BinaryFamily.Logistic, execution.OneThread);
                start.Fit(problem.Response, OwnRows());
                _start = start;
            }

            return _start;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private (double Weight, double Responses) WriteWeights(int block, double[]? multipliers, double[] weights)
    {
        (int first, int last) = rows.RowsOfBlock(block);
        Span<double> own = weights.AsSpan(first..last);
        ReadOnlySpan<Marks> marks = rows.RowMarks.AsSpan(first..last);
        for (int row = 0; row < own.Length; row++)
        {
            own[row] = _ownership[(int)marks[row]];
        }

        for ((int unit, int units) = rows.UnitsIn(block); multipliers is not null && unit < units; unit++)
        {
            for ((int row, int end) = rows.RowsOfUnit(unit); row < end; row++)
            {
                weights[row] *= multipliers[unit];
            }
        }

        return (Vectors.Sum(own), Vectors.Dot(own, problem.Response.AsSpan(first..last)));
    }

    [MethodImpl(Lanes.Hot)]
    private void CopyOwn(int block, double[] values, double[] copies)
    {
        Marks[] marks = rows.RowMarks;
        double[] ownership = _ownership;
        for ((int row, int end) = rows.RowsOfBlock(block); row < end; row++)
        {
            double own = ownership[(int)marks[row]];
            copies[row] = (own * values[row]) + ((1 - own) * copies[row]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Select(int block, double[] values, double[] own)
    {
        Marks[] marks = rows.RowMarks;
        for ((int row, int end) = rows.RowsOfBlock(block); row < end; row++)
        {
            own[row] = _ownership[(int)marks[row]] * values[row];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddProducts(int block, double[] loadings, double[] chances, double[] terms)
    {
        Marks[] marks = rows.RowMarks;
        double[] response = problem.Response;
        for ((int unit, int units) = rows.UnitsIn(block); unit < units; unit++)
        {
            double sum = 0;
            for ((int row, int end) = rows.RowsOfUnit(unit); row < end; row++)
            {
                sum += _ownership[(int)marks[row]] * (response[row] - chances[row]) * loadings[row];
            }

            terms[unit] += sum;
        }
    }
}
