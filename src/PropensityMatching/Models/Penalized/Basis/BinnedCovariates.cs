using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PropensityMatching;

/// <summary>
/// The covariates of a flexible model, with each row's bins, prepared once for all folds. The bins of all covariates
/// are numbered in one series. A row lists only those that are not the usual one, so sparse columns stay sparse.
/// </summary>
internal sealed class BinnedCovariates
{
    private readonly int[] _rowStarts;
    private readonly int[] _rowBins;

    public BinnedCovariates(Predictor[] columns, int rowCount)
    {
        Columns = columns;
        Ones = new Predictor([.. Enumerable.Range(0, rowCount)], null);
        Bins = Array.ConvertAll(columns, column => new CovariateBins(column, rowCount));
        FirstBins = new int[columns.Length + 1];
        for (int covariate = 0; covariate < columns.Length; covariate++)
        {
            FirstBins[covariate + 1] = FirstBins[covariate] + Bins[covariate].Knots.Length;
        }

        _rowStarts = new int[rowCount + 1];
        ForEachUnusual((row, _) => _rowStarts[row + 1]++);
        for (int row = 0; row < rowCount; row++)
        {
            _rowStarts[row + 1] += _rowStarts[row];
        }

        int[] next = [.. _rowStarts];
        _rowBins = new int[_rowStarts[rowCount]];
        ForEachUnusual((row, bin) => _rowBins[next[row]++] = bin);
    }

    public Predictor[] Columns { get; }

    /// <summary>The column that is 1 in every row.</summary>
    public Predictor Ones { get; }

    public CovariateBins[] Bins { get; }

    /// <summary>The number of each covariate's first bin, and last the number of bins in all.</summary>
    public int[] FirstBins { get; }

    /// <summary>The term that is one covariate as it stands.</summary>
    public BasisTerm PlainTerm(int covariate) => BasisTerm.One.Times(Bins[covariate].IsTwoValued
        ? new BasisFactor(covariate, FactorShape.StepAbove, Bins[covariate].Knots[0])
        : new BasisFactor(covariate, FactorShape.Line, Bins[covariate].Median));

    /// <summary>
    /// Totals four things over the rows of each bin, for a parent column p: residual × p, weight × p, weight × p²,
    /// and 1. Rows of no weight are left out.
    /// </summary>
    /// <param name="parent">The column p.</param>
    /// <param name="fit">The source of the residuals and weights.</param>
    /// <param name="totals">The caller's array, with a place for each bin, which is overwritten.</param>
    [MethodImpl(Lanes.Hot)]
    public void Total(Predictor parent, LassoFit fit, Vector256<double>[] totals)
    {
        Debug.Assert(totals.Length == FirstBins[^1], "Every bin that a row lists has a place.");
        Array.Clear(totals);
        ref Vector256<double> first = ref MemoryMarshal.GetArrayDataReference(totals);
        Vector256<double> overall = default;
        int[] rows = parent.Rows!;
        for (int entry = 0; entry < rows.Length; entry++)
        {
            int row = rows[entry];
            double weight = fit.Weights[row];
            if (weight > 0)
            {
                double p = parent.ValueAt(entry);
                Vector256<double> addend = Vector256.Create(fit.Residuals[row] * p, weight * p, weight * p * p, 1);
                overall += addend;
                foreach (int bin in _rowBins.AsSpan(_rowStarts[row].._rowStarts[row + 1]))
                {
                    Unsafe.Add(ref first, (uint)bin) += addend;
                }
            }
        }

        for (int covariate = 0; covariate < Bins.Length; covariate++)
        {
            Vector256<double> rest = overall;
            for (int bin = FirstBins[covariate]; bin < FirstBins[covariate + 1]; bin++)
            {
                rest -= totals[bin];
            }

            totals[FirstBins[covariate] + Bins[covariate].Usual] = rest;
        }
    }

    private void ForEachUnusual(Action<int, int> visit)
    {
        for (int covariate = 0; covariate < Columns.Length; covariate++)
        {
            Predictor column = Columns[covariate];
            for (int entry = 0; entry < column.Count; entry++)
            {
                int bin = Bins[covariate].BinOf(column.ValueAt(entry));
                if (bin != Bins[covariate].Usual)
                {
                    visit(column.RowAt(entry), FirstBins[covariate] + bin);
                }
            }
        }
    }
}
