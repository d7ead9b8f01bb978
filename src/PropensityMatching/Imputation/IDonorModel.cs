namespace PropensityMatching;

/// <summary>The model of one variable in a chain. It owns its buffers, and serves one thread.</summary>
internal interface IDonorModel
{
    /// <summary>Fits to the predictors as they stand, and draws an observed row for each missing one.</summary>
    void Draw(int[] donors, ref RandomStream random);
}
