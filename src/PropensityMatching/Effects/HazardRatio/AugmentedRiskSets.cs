using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The augmented processes of Tchetgen Tchetgen and Robins (2012): in each arm the weighted dN and Y, plus (target
/// weight − weight) times their expectations given the covariates, under a Cox working model and the arm's censoring.
/// </summary>
internal sealed class AugmentedRiskSets
{
    // Panels this wide in the log of the cumulative hazard interpolate to about 1e-9.
    private const double PanelWidth = 2;
    private const double LargestShareCut = 0.1;
    private static readonly Chebyshev Interpolation = new(nodeCount: 16);

    private readonly SampleWeights _sample;
    private readonly ModelDesign _design;
    private readonly CoxRegression _workingModel;
    private readonly CoxRegression? _fullModel;
    private readonly ArmCurves _curves;
    private readonly SmoothFunction _expectedSurvivors;
    private readonly double[] _treatmentUnits;
    private readonly double[] _shortfalls;
    private readonly double[] _risks;
    private readonly int[] _timesUsed = new int[2];

    public AugmentedRiskSets(SampleWeights sample, EventTimes grid, ModelDesign design, AugmentedRiskSets? full)
    {
        (_sample, _design, _fullModel) = (sample, design, full?._workingModel);
        _workingModel = new CoxRegression(design.Regressors, grid, CoxTies.Breslow, sample.Execution);
        (_curves, _expectedSurvivors) = (new ArmCurves(sample, grid), new SmoothFunction(SumSurvivors, Interpolation));
        (_treatmentUnits, _shortfalls, _risks) = (
            design.Regressors.ToOriginalUnits(1),
            Arrays.Zeroed<double>(sample.Cohort.Count),
            Arrays.Zeroed<double>(sample.Cohort.Count));
    }

    public static EstimationException NoSolution() =>
        new(
            "The augmented estimating equation has no solution: a few rows have extreme weights, or an arm has almost "
                + "no events. Use matching, or weighting with trimming.");

    public void Review(List<StudyWarning> warnings)
    {
        CoxScoreFit.Review(_workingModel, _design, "Cox working model", warnings);
        EventTimes grid = _workingModel.Grid;
        for (int arm = 0; arm < 2; arm++)
        {
            int lost = Enumerable
                .Range(0, grid.Spans.Length)
                .Count(row => _sample.Cohort.ArmOf(row) == arm && grid.Spans[row] > _timesUsed[arm]);
            if (lost > LargestShareCut * _sample.Cohort.ArmCounts[arm] && _curves[arm].AtRisk[_timesUsed[arm]] > 0)
            {
                if (2 * lost > _sample.Cohort.ArmCounts[arm])
                {
                    throw NoSolution();
                }

                warnings.Add(
                    WarningCode.ConcentratedWeights,
                    $"Extreme weights turn the {Cohort.NameOf(arm)} arm's augmented risk set negative at time "
                        + $"{Phrases.Number(grid.Times[_timesUsed[arm]])}, which ends the follow-up of "
                        + $"{Phrases.Count(lost)} of its rows. The estimate is unreliable. Use matching, or weighting "
                        + "with trimming.");
            }
        }
    }

    /// <summary>Writes the cell weights, some negative, whose risk sets and events are the augmented ones.</summary>
    [MethodImpl(Hot)]
    public void Fill(HazardCells cells, double[] cellWeights)
    {
        _workingModel.Fit(_sample.RowWeights, _sample.RowWeights, _fullModel);
        _curves.Fit();
        Array.Clear(cellWeights);
        double allEvents = 0;
        for (int arm = 0; arm < 2; arm++)
        {
            PrepareArm(arm);
            KaplanMeier curve = _curves[arm];
            double before = Vectors.Sum(_shortfalls);
            _timesUsed[arm] = 0;
            for (int time = 0; time < curve.AtRisk.Length && curve.AtRisk[time] > 0; time++)
            {
                double hazard = _workingModel.RiskSets.CumulativeHazard[time + 1];
                double after = hazard > 0 ? _expectedSurvivors.At(Math.Log(hazard), lead: 1) : before;
                double uncensored = 1 / (_curves.Totals[arm] * curve.InverseCensoring(time));
                double atRisk = curve.AtRisk[time] + (uncensored * before),
                    events = curve.Events[time] + (uncensored * (before - after));
                if (!(atRisk > 0))
                {
                    // The arm ends here: a negative risk set would make the score equation non-monotone.
                    break;
                }

                cellWeights[cells.CellOf(time + 1, arm, isEvent: true)] = events;
                cellWeights[cells.CellOf(time + 1, arm, isEvent: false)] = atRisk - events;
                if (time > 0)
                {
                    cellWeights[cells.CellOf(time, arm, isEvent: false)] -= atRisk;
                }

                (before, _timesUsed[arm], allEvents) = (after, time + 1, allEvents + events);
            }
        }

        if (!(allEvents > 0))
        {
            throw NoSolution();
        }
    }

    private void PrepareArm(int arm)
    {
        Vectors.AddMultiple(_sample.TargetWeights, -1, _sample.WeightsOf(arm, _shortfalls), _shortfalls);
        double effect = Vectors.Dot(_treatmentUnits, _workingModel.Coefficients);
        Vectors.AddMultiple(
            _workingModel.Linear,
            arm == Cohort.Treated ? effect : -effect,
            _sample.Cohort.Arms[1 - arm],
            _risks);
        Vectors.Exponentiate(_risks, _risks);
        _expectedSurvivors.Reset(PanelWidth);
    }

    [MethodImpl(Hot)]
    private double SumSurvivors(double logHazard)
    {
        (double[] shortfalls, double[] risks) = (_shortfalls, _risks);
        Vector<double> sum = default,
            hazard = Of(-Math.Exp(logHazard));
        for (int i = 0; i < risks.Length; i += Width)
        {
            sum = MultiplyAdd(Load(shortfalls, i), Exp(hazard * Load(risks, i)), sum);
        }

        return Vector.Sum(sum);
    }
}
