namespace PropensityMatching;

/// <summary>The log hazard ratio of a Cox model on treatment alone, which reads only the arms' risk tables.</summary>
internal sealed class MarginalHazardMeasure : HazardMeasure
{
    private readonly ArmCurves _curves;
    private readonly HazardKind _kind;
    private readonly HazardCells _cells;
    private readonly double[] _cellWeights;

    // None for a cause-specific hazard; for Fine and Gray's, one for both arms or one for each.
    private readonly SubdistributionRiskSets[] _subdistributions;

    private MarginalHazardMeasure(
        FittedSample fit, ArmCurves curves, HazardKind kind, HazardCells cells, CoxTies ties, HazardMeasure? full)
        : base(fit, cells.Treatment, cells.Grid, ties, full)
    {
        _curves = curves;
        _kind = kind;
        _cells = cells;
        _cellWeights = new double[cells.Treatment.RowCount];
        _subdistributions = kind switch
        {
            HazardKind.FineGrayByArm => [.. curves.Tables.Select(table => new SubdistributionRiskSets([table]))],
            HazardKind.PooledFineGray => [new SubdistributionRiskSets(curves.Tables)],
            _ => [],
        };
    }

    public override IFittedStep[] Steps => _curves.Steps;

    public static MarginalHazardMeasure Of(FittedSample fit, ArmCurves curves, HazardKind kind, CoxTies ties)
    {
        int[]?[] reweighings =
            Array.ConvertAll(curves.Tables, table => kind == HazardKind.CauseSpecific ? table.Reweighings : null);
        var cells = new HazardCells(fit.Cohort, curves.FollowUp.Grid, reweighings);
        return new MarginalHazardMeasure(fit, curves, kind, cells, ties, full: null);
    }

    public override EffectMeasure For(FittedSample replica) =>
        new MarginalHazardMeasure(replica, _curves.For(replica.Sample), _kind, _cells, Ties, this);

    public override HazardMeasure With(CoxTies otherTies) =>
        new MarginalHazardMeasure(Fit, _curves, _kind, _cells, otherTies, this);

    public override void Review(List<StudyWarning> warnings) => _curves.Review(warnings);

    /// <summary>One Newton step from this fit to Fine and Gray's with the censoring of each arm.</summary>
    public double ShiftWithCensoringByArm()
    {
        double[][] atRisk = Array.ConvertAll(_curves.Tables, table =>
        {
            var riskSets = new SubdistributionRiskSets([table]);
            riskSets.Update();
            return riskSets.AtRisk[0];
        });
        double ratio = Math.Exp(Values[0]);
        double score = 0;
        double information = 0;
        for (int time = 0; time < _cells.Grid.Count; time++)
        {
            double treatedEvents = _curves.Tables[Cohort.Treated].Events[time];
            double events = treatedEvents + _curves.Tables[Cohort.Control].Events[time];
            if (events > 0)
            {
                double treatedRisk = ratio * atRisk[Cohort.Treated][time];
                double share = treatedRisk / (treatedRisk + atRisk[Cohort.Control][time]);
                score += treatedEvents - (events * share);
                information += events * share * (1 - share);
            }
        }

        return score / information;
    }

    protected override double[] Weigh()
    {
        _curves.Fit();
        Array.ForEach(_subdistributions, riskSets => riskSets.Update());
        double events = 0;
        for (int arm = 0; arm < 2; arm++)
        {
            RiskTable table = _curves.Tables[arm];
            double[] atRisk = _kind switch
            {
                HazardKind.FineGrayByArm => _subdistributions[arm].AtRisk[0],
                HazardKind.PooledFineGray => _subdistributions[0].AtRisk[arm],
                _ => table.AtRisk,
            };
            _cells.Weigh(arm, atRisk, table.Events, _cellWeights);
            events += Vectors.Sum(table.Events);
        }

        _curves.RequireSolution(events > 0);
        return _cellWeights;
    }

    protected override int PlaceOfEvent(int row)
    {
        EventTimes grid = _curves.FollowUp.Grid;
        int arm = Cohort.ArmOf(row);
        return grid.IsEvent[row] && arm <= Cohort.Treated ? _cells.EventCell(grid.Exits[row], arm) : -1;
    }

    protected override Influence InfluenceOf(double[] residuals)
    {
        RiskSlopes[] slopes = [_cells.SlopesOf(Cohort.Control, residuals), _cells.SlopesOf(Cohort.Treated, residuals)];
        for (int index = 0; index < _subdistributions.Length; index++)
        {
            _subdistributions[index].ToSlopesOfTables(_kind == HazardKind.PooledFineGray ? slopes : [slopes[index]]);
        }

        return _curves.Linearize(slopes);
    }

    protected override void RequireSolution()
    {
        bool isAtRoot = Math.Abs(Model.Rows.Gradient[Treatment]) < 1e-3 * Vectors.Sum(Model.RiskSets.Events);
        _curves.RequireSolution(IsFinite && isAtRoot);
        base.RequireSolution();
    }
}
