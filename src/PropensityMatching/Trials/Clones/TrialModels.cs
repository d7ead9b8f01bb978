namespace PropensityMatching;

/// <summary>
/// A trial's models of treatment and of loss, with the chances that they give each row. The full sample is fitted once.
/// Each thread of a bootstrap owns a replica, which it refits in place.
/// </summary>
internal sealed class TrialModels
{
    private readonly PersonPeriods _rows;
    private readonly PeriodModel[] _treatment = [];
    private readonly PeriodModel? _loss;
    private readonly Lazy<LeftOutUnits> _leftOut;
    private double[]? _byTreatment;
    private double[]? _byLoss;

    public TrialModels(Clones clones, Execution execution)
        : this(clones.Rows)
    {
        TrialSettings trial = clones.Emulation.Trial;
        if (!clones.Emulation.IsWeighted)
        {
            return;
        }

        PeriodModel Model(string name, ModelDesign design, double[] response, Marks looked, Marks wanted) =>
            new(new PeriodProblem(name, design, response, looked, wanted), _rows, execution, full: null);

        ModelDesign ofTreatment = DesignOf(trial.Propensity!, execution);
        _treatment =
        [
            Model("model of starting treatment", ofTreatment, _rows.Treated, Marks.WasTreated, Marks.None),
            Model("model of staying on treatment", ofTreatment, _rows.Treated, Marks.WasTreated, Marks.WasTreated),
        ];
        TreatmentChances = Arrays.Zeroed<double>(_rows.Data.RowCount);
        if (trial.Loss is Formula loss)
        {
            ModelDesign ofLoss = loss.Text == trial.Propensity!.Text ? ofTreatment : DesignOf(loss, execution);
            _loss = Model("model of loss", ofLoss, _rows.Lost!, Marks.AnyEvent, Marks.None);
            LossChances = Arrays.Zeroed<double>(_rows.Data.RowCount);
        }
    }

    private TrialModels(TrialModels full)
        : this(full._rows)
    {
        _treatment = Array.ConvertAll(full._treatment, model => model.NewReplica());
        _loss = full._loss?.NewReplica();
        TreatmentChances = (double[]?)full.TreatmentChances?.Clone();
        LossChances = (double[]?)full.LossChances?.Clone();
    }

    private TrialModels(PersonPeriods rows)
    {
        _rows = rows;
        _leftOut = new(UnitsByRow);
    }

    /// <summary>Each row's chance of treatment; null if clones are not weighted.</summary>
    public double[]? TreatmentChances { get; }

    /// <summary>Each row's chance of loss, which is zero at an event; null without a model of it.</summary>
    public double[]? LossChances { get; }

    /// <summary>Where a caller writes an estimate's derivative in each row's logit of treatment.</summary>
    public double[] ByTreatment => _byTreatment ??= Arrays.Uninitialized<double>(_rows.Data.RowCount);

    /// <summary>The same for the logit of loss.</summary>
    public double[] ByLoss => _byLoss ??= Arrays.Uninitialized<double>(_rows.Data.RowCount);

    public int Count => _treatment.Length + (_loss is null ? 0 : 1);

    public TrialModels NewReplica() => new(this);

    /// <summary>Fits every model, under a multiplier for each unit if there are any.</summary>
    public void Fit(double[]? multipliers, Action? afterEach = null)
    {
        foreach (PeriodModel model in _treatment)
        {
            model.Fit(multipliers, TreatmentChances!, scratch: ByTreatment);
            afterEach?.Invoke();
        }

        if (_loss is not null)
        {
            _loss.Fit(multipliers, LossChances!, scratch: ByTreatment);
            afterEach?.Invoke();
        }
    }

    /// <summary>Adds what each unit contributes through the models, using up the derivatives in the logits.</summary>
    public void AddTerms(double[] terms, bool allowsForLeverage)
    {
        Lazy<LeftOutUnits>? leftOut = allowsForLeverage ? _leftOut : null;
        _loss?.AddTerms(ByLoss, LossChances!, leftOut, terms);
        foreach (PeriodModel model in _treatment)
        {
            model.Select(ByTreatment, ByLoss);
            model.AddTerms(ByLoss, TreatmentChances!, leftOut, terms);
        }
    }

    public void Review(List<StudyWarning> warnings)
    {
        if (_treatment is [PeriodModel starting, PeriodModel staying])
        {
            starting.Review(TreatmentChances!, _ => true, "certain to start or not to", warnings);
            staying.Review(TreatmentChances!, chance => chance < 0.5, "certain to stop", warnings);
        }

        _loss?.Review(LossChances!, chance => chance > 0.5, "certain to be lost", warnings);
        if (_loss is { IsFitted: false })
        {
            warnings.Add(WarningCode.UnusedModel, "No one is lost, so the model of loss was not fitted.");
        }
    }

    private ModelDesign DesignOf(Formula formula, Execution execution)
    {
        StudyData data = _rows.Data;
        var design = new ModelDesign(formula.Build(data), execution)
        {
            HeldConstant = [.. formula.Columns.Where(name => data.GetColumn(name).Name == data.LastFilter?.By)],
        };
        (design.Regressors as StandardizedColumns)?.MayKeepTiles = false;
        return design;
    }

    private LeftOutUnits UnitsByRow()
    {
        int[] units = Arrays.Uninitialized<int>(_rows.Data.RowCount);
        for (int unit = 0; unit < _rows.UnitCount; unit++)
        {
            (int first, int end) = _rows.RowsOfUnit(unit);
            units.AsSpan(first..end).Fill(unit);
        }

        return new LeftOutUnits(new RowGroups(units, _rows.UnitCount));
    }
}
