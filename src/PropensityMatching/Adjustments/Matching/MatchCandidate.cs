using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// A number of matches that was tried, and what it gave the main effect on the scale of its interval.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record MatchCandidate
{
    /// <summary>The number of matches.</summary>
    public int Matches { get; init; }

    /// <summary>The standard error, by the default method.</summary>
    public double StandardError { get; init; }

    /// <summary>The estimate of the bias that the distance between matches leaves.</summary>
    public double Bias { get; init; }

    /// <summary>The number, with its error and its bias.</summary>
    public override string ToString() =>
        $"{Phrases.Count(Matches)} (error {Phrases.Number(StandardError)}, bias {Phrases.Number(Bias)})";
}
