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

    private readonly BinaryRegression _model = new(problem.Design.Regressors, BinaryFamily.Logistic, execution);
    private BinaryRegression? _start;
    private EstimatingEquations? _equations;
    private double _rarerCount;

    /// <summary>False if its rows all have the same response, whose chance is then 1.</summary>
    public bool IsFitted => _rarerCount > 0;

    public PeriodModel NewReplica() => new(problem, rows, execution.OneThread, this);

    /// <summary>Fits the model under the units' multipliers, and writes the chances of its own rows.</summary>
    public void Fit(double[]? multipliers, double[] chances, double[] scratch)
    {
        execution.For(rows.BlockCount, (block, _) => WriteWeights(block, multipliers, scratch));
        double total = Vectors.Sum(scratch);
        double responses = Vectors.Dot(scratch, problem.Response);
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
    /// <param name="byLogit">The estimate's derivative in each row's logit, zero outside the model. It is used up.</param>
    /// <param name="chances">The chances of the fit.</param>
    /// <param name="leftOut">The units by row, to allow for their leverage; otherwise null.</param>
    /// <param name="terms">The units' terms.</param>
    public void AddTerms(double[] byLogit, double[] chances, Lazy<LeftOutUnits>? leftOut, double[] terms)
    {
        if (!IsFitted)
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
    private bool Owns(Marks marks) => (marks & problem.Looked) == problem.Wanted;

    private double[] OwnRows() => Array.ConvertAll(rows.RowMarks, marks => Owns(marks) ? 1.0 : 0);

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
    private void WriteWeights(int block, double[]? multipliers, double[] weights)
    {
        Marks[] marks = rows.RowMarks;
        for ((int row, int end) = rows.RowsOfBlock(block); row < end; row++)
        {
            weights[row] = Owns(marks[row]) ? 1 : 0;
        }

        for ((int unit, int units) = rows.UnitsIn(block); multipliers is not null && unit < units; unit++)
        {
            for ((int row, int end) = rows.RowsOfUnit(unit); row < end; row++)
            {
                weights[row] *= multipliers[unit];
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void CopyOwn(int block, double[] values, double[] copies)
    {
        Marks[] marks = rows.RowMarks;
        for ((int row, int end) = rows.RowsOfBlock(block); row < end; row++)
        {
            copies[row] = Owns(marks[row]) ? values[row] : copies[row];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Select(int block, double[] values, double[] own)
    {
        Marks[] marks = rows.RowMarks;
        for ((int row, int end) = rows.RowsOfBlock(block); row < end; row++)
        {
            own[row] = Owns(marks[row]) ? values[row] : 0;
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
                sum += Owns(marks[row]) ? (response[row] - chances[row]) * loadings[row] : 0;
            }

            terms[unit] += sum;
        }
    }
}
