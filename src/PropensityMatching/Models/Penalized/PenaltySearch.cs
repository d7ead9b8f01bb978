namespace PropensityMatching;

/// <summary>A penalty, and for each fold the model fitted at that penalty to the other folds.</summary>
internal sealed record ChosenPenalty(double Penalty, LearnedModel[] FoldModels);

/// <summary>
/// Chooses a lasso's penalty by cross-validation. The folds go down the path together, so that it can end once their
/// held-out loss has turned upward: the small penalties, which cost the most, are then never fitted.
/// </summary>
/// <param name="newPath">Starts a path on the given row weights.</param>
/// <param name="weights">The weights of all rows.</param>
/// <param name="execution">The threads, which share out the folds.</param>
internal sealed class PenaltySearch(Func<double[], LassoPath> newPath, double[] weights, Execution execution)
{
    /// <summary>The most penalties that are tried.</summary>
    private const int MostSteps = 50;

    // The loss may stall and then fall again, so go on until the model has grown or the loss has clearly risen.
    private const int FewestStepsPastBest = 2;
    private const int MostStepsPastBest = 15;
    private const int TermsPastBest = 40;
    private const double LossPastBest = 1.02;

    /// <summary>Finds the penalty of least held-out loss.</summary>
    /// <param name="folds">Each row's fold.</param>
    /// <param name="report">Told what share of the most penalties have been tried.</param>
    public ChosenPenalty CrossValidate(Folds folds, Action<double> report)
    {
        var paths = new LassoPath[folds.Count];
        double[] largest = new double[folds.Count];
        execution.For(folds.Count, (fold, _) =>
        {
            paths[fold] = newPath(folds.Outside(fold, weights));
            largest[fold] = paths[fold].Start();
        });

        double[][] heldOut = [.. Enumerable.Range(0, folds.Count).Select(fold => folds.Inside(fold, weights))];
        double[] losses = new double[folds.Count];
        double penalty = largest.Max();
        double leastLoss = double.PositiveInfinity;
        ChosenPenalty best = new(penalty, Array.ConvertAll(paths, path => path.Model()));
        int bestStep = 0;
        double bestTerms = 0;
        for (int step = 0; step < MostSteps && penalty > 0; step++)
        {
            execution.For(folds.Count, (fold, _) =>
            {
                paths[fold].Advance(penalty);
                losses[fold] = paths[fold].Loss(heldOut[fold]);
            });
            double terms = paths.Average(path => path.Fit.Terms.Count(term => term.Coefficient != 0));
            if (losses.Sum() < leastLoss * (1 - 1e-9))
            {
                leastLoss = losses.Sum();
                best = new ChosenPenalty(penalty, Array.ConvertAll(paths, path => path.Model()));
                bestStep = step;
                bestTerms = terms;
            }

            report((double)(step + 1) / MostSteps);
            bool isOverfitted = terms > bestTerms + TermsPastBest || losses.Sum() > LossPastBest * leastLoss;
            if (step - bestStep >= (isOverfitted ? FewestStepsPastBest : MostStepsPastBest))
            {
                break;
            }

            penalty *= paths[0].Ratio;
        }

        return best;
    }

    /// <summary>Fits each fold's model at a given penalty.</summary>
    public LearnedModel[] FitFolds(Folds folds, double penalty)
    {
        var models = new LearnedModel[folds.Count];
        execution.For(folds.Count, (fold, _) => models[fold] = Fit(folds.Outside(fold, weights), penalty));
        return models;
    }

    /// <summary>Fits all rows at a given penalty.</summary>
    public LearnedModel FitAll(double penalty) => Fit(weights, penalty);

    private LearnedModel Fit(double[] rowWeights, double penalty)
    {
        LassoPath path = newPath(rowWeights);
        double current = path.Start() * path.Ratio;
        for (int step = 0; step < MostSteps && current > penalty; step++)
        {
            path.Advance(current);
            current *= path.Ratio;
        }

        if (penalty > 0)
        {
            path.Advance(penalty);
        }

        path.Finish(penalty);
        return path.Model();
    }
}
