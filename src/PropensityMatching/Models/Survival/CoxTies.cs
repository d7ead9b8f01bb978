namespace PropensityMatching;

/// <summary>How a Cox model treats events at the same time.</summary>
public enum CoxTies
{
    /// <summary>Every tied event sees the whole risk set. A weight of 2 then equals two rows.</summary>
    Breslow,

    /// <summary>Tied events leave the risk set in equal steps, one for each event row, as in R's coxph.</summary>
    Efron,
}
