namespace PropensityMatching;

/// <summary>Which variables predict each column with gaps: all that do not follow from it, unless limited.</summary>
internal sealed class PredictorChoice
{
    private readonly ChainPlan _plan;
    private readonly string[] _inEveryModel;
    private readonly int[][] _predictors;

    /// <param name="plan">The variables.</param>
    /// <param name="settings">The limits.</param>
    /// <param name="ofAllRows">Gives the variables in all the rows, by which the strongest are chosen.</param>
    /// <param name="execution">The threads and the token.</param>
    public PredictorChoice(
        ChainPlan plan, ImputationSettings settings, Func<ChainVariable[]> ofAllRows, Execution execution)
    {
        _plan = plan;
        _inEveryModel = [.. plan.FollowUpColumns, .. new[] { settings.Groups }.OfType<string>().Select(NameOf)];
        _predictors = new int[plan.Columns.Length][];

        Dictionary<int, int[]> stated = [];
        foreach ((string column, string[] predictors) in settings.Predictors)
        {
            int index = plan.IndexOf(column, "has its predictors stated");
            stated[index] = index < plan.Columns.Length && !VariablesOf(predictors).Any(plan.Dependents(index).Contains)
                ? VariablesOf(predictors)
                : throw plan.Data.Fault(
                    NameOf(column),
                    [],
                    "is derived, or would be predicted by itself or by what follows from it",
                    "Correct WithPredictors.");
        }

        int[] always = VariablesOf(settings.AlwaysPredicting);
        Strengths? strengths = settings.MaxPredictors is null ? null : new Strengths(ofAllRows());
        int[] incomplete = [.. plan.Incomplete];
        execution.For(incomplete.Length, (place, _) =>
        {
            int column = incomplete[place];
            IEnumerable<int> named = Enumerable.Range(0, plan.Columns.Length).Except(plan.Dependents(column));
            if (strengths is not null && !always.Contains(column))
            {
                IEnumerable<int> strongest = strengths.Rank(column, named.Except(always));
                named = [.. always, .. strongest.Take(settings.MaxPredictors!.Value)];
            }

            IEnumerable<int> derived = plan.Derived.Select(name => plan.IndexOf(name, role: ""));
            _predictors[column] = Completed(column, stated.GetValueOrDefault(column) ?? [.. named, .. derived]);
        });
    }

    /// <summary>The variables that predict a column with gaps, in their order.</summary>
    public int[] Of(int column) => _predictors[column];

    /// <summary>For each column with gaps, the named columns that a limit keeps out of its model.</summary>
    public ILookup<string, string> LeftOut() =>
        (from column in _plan.Incomplete
         from other in Enumerable.Range(0, _plan.Columns.Length).Except(Of(column)).Except(_plan.Dependents(column))
         where !_inEveryModel.Contains(_plan.Columns[other].Name)
         select (Column: _plan.Columns[column].Name, Other: _plan.Columns[other].Name))
        .ToLookup(pair => pair.Column, pair => pair.Other);

    private string NameOf(string name) => _plan.Data.GetColumn(ImputedColumn.NameIn(_plan.Data, name)).Name;

    private int[] VariablesOf(string[] names) =>
        [.. names.Select(NameOf).Except(_inEveryModel).Select(name => _plan.IndexOf(name, "is stated as a predictor"))];

    // A column with empty cells comes with the variable that marks them.
    private int[] Completed(int column, int[] chosen)
    {
        IEnumerable<int> marks = chosen
            .Where(variable => variable < _plan.Columns.Length)
            .Select(variable => _plan.RuleOf(_plan.Columns[variable].Name))
            .Where(rule => rule >= 0)
            .Select(_plan.VariableOfRule);
        return [.. chosen.Concat(marks).Concat(_plan.FollowUpVariables).Except(_plan.Dependents(column)).Order()];
    }

    /// <summary>Correlations of the coded columns, whose gaps hold zeros.</summary>
    private sealed class Strengths(ChainVariable[] variables)
    {
        private readonly double[][] _scales = Array.ConvertAll(
            variables, one => Array.ConvertAll(one.Columns, column => Standardization.Of(column).Scale));

        /// <summary>The candidates by their largest correlation with a variable's values, or with its gaps.</summary>
        public IEnumerable<int> Rank(int variable, IEnumerable<int> candidates)
        {
            double[] isObserved = variables[variable].ObservedWeights();
            double[][] targets =
            [
                Standardization.Apply(isObserved),
                .. variables[variable].Columns.Select(column => CentredWhere(isObserved, column)),
            ];

            // The targets have mean zero, so the candidates need no centring.
            double StrengthOf(int candidate) => variables[candidate].Columns
                .SelectMany((column, place) =>
                    targets.Select(target => Math.Abs(Vectors.Dot(target, column)) * _scales[candidate][place]))
                .DefaultIfEmpty()
                .Max();
            return candidates.OrderByDescending(StrengthOf);
        }

        // Zero in the gaps, and so scaled that a product with it is as large as one over all the rows.
        private static double[] CentredWhere(double[] isObserved, double[] column)
        {
            double share = Vectors.Sum(isObserved) / isObserved.Length;
            double[] centred = new double[column.Length];
            Vectors.AddMultiple(column, -Vectors.Sum(column) / Vectors.Sum(isObserved), isObserved, centred);
            Vectors.Rescale(centred, 0, Standardization.Of(centred).Scale / Math.Sqrt(share), centred);
            return centred;
        }
    }
}
