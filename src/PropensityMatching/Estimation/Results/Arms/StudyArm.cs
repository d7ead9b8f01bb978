using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One of a study's arms, with what it would come to in the target population that all arms share.</summary>
public sealed record StudyArm
{
    private readonly Deferred<IReadOnlyList<double>> _scores = new(() => []);

    /// <summary>Makes an empty arm, for a caller's test or a JSON reader to fill.</summary>
    public StudyArm()
    {
    }

    internal StudyArm(Func<IReadOnlyList<double>> scores) => _scores = new(scores);

    /// <summary>Its value of the treatment, and its size. After imputation the sizes are means.</summary>
    public ArmSummary Size { get; init; } = new();

    /// <summary>Its own values, such as its mean or its risk at each time; none for a hazard ratio.</summary>
    public IReadOnlyList<Effect> Effects { get; init => field = ValueList.Of(value); } = ValueList.Of<Effect>([]);

    /// <summary>
    /// Every row's chance of being in this arm, NaN for a dropped row; empty without a propensity model. After
    /// imputation they are those of the first data set.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Scores => _scores.Value;

    /// <summary>The arm and its own values.</summary>
    public override string ToString() => string.Join(": ", Effects.Select(own => $"{own}").Prepend(Size.Value));
}
