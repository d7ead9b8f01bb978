using System.Runtime.CompilerServices;

namespace PropensityMatching.Simulations;

/// <summary>An estimator with its variance method.</summary>
/// <param name="Name">Unique in its scenario.</param>
/// <param name="Samples">The number of samples to fit, unless the command line states another.</param>
/// <param name="Truth">The value that it should estimate.</param>
/// <param name="Fit">How it fits one sample.</param>
internal sealed record Method(string Name, int Samples, double Truth, Fitter Fit)
{
    /// <summary>The truth of a test, which estimates nothing.</summary>
    public const double TrueNull = double.NaN;

    /// <summary>A method for each effect that is read from one fit. The fit is made once for each sample.</summary>
    public static Method[] Of<TResult>(
        int samples,
        Func<Study, StudyData, TResult> fit,
        params (string Name, double Truth, Func<TResult, Effect> Read)[] effects)
        where TResult : EffectResult
    {
        var results = new ConditionalWeakTable<StudyData, TResult>();
        return Array.ConvertAll(effects, effect => new Method(effect.Name, samples, effect.Truth, (study, data) =>
        {
            TResult result = results.GetValue(data, sample => fit(study, sample));
            return Finding.Of(effect.Read(result), result.Warnings);
        }));
    }
}
