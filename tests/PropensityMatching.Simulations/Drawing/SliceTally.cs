using System.Globalization;

using MathNet.Numerics.Statistics;

namespace PropensityMatching.Simulations;

/// <summary>What one fit gave on one design.</summary>
/// <param name="Design">The design.</param>
/// <param name="Verdict">Null if the library refused.</param>
/// <param name="RelativeLength">The interval's length over the yardstick's; NaN without one.</param>
internal sealed record Attempt(DrawnDesign Design, Verdict? Verdict, double RelativeLength);

/// <summary>How one fit fared in one slice of the designs. Shares are of the samples that were not refused.</summary>
internal sealed record SliceTally(string Fit, string Slice)
{
    public const string Header =
        "fit,slice,designs,refused,covered,silent_misses,alarms,relative_length,first_seed,seconds,warnings";

    /// <summary>The slice of all designs whose models can be right. Those of the factors divide it.</summary>
    public const string Right = "all";

    /// <summary>The slice of the other designs.</summary>
    public const string Wrong = "wrong model";

    public int Designs { get; init; }

    public int Refused { get; init; }

    public int Fits => Designs - Refused;

    public int Covered { get; init; }

    public int SilentMisses { get; init; }

    public int Alarms { get; init; }

    /// <summary>The median.</summary>
    public double RelativeLength { get; init; }

    public int FirstSeed { get; init; }

    /// <summary>Processor time of the fit on all its designs, in the slice <see cref="Right"/> alone.</summary>
    public double Seconds { get; init; }

    public IReadOnlyList<WarningShare> Warnings { get; init; } = [];

    public double Coverage => (double)Covered / Fits;

    public double SilentShare => (double)SilentMisses / Fits;

    /// <summary>A tally for each slice, <see cref="Right"/> first.</summary>
    public static IEnumerable<SliceTally> Of(DrawnFit fit, IEnumerable<Attempt> attempts) =>
        from attempt in attempts
        from slice in fit.CanBeRight(attempt.Design) ? attempt.Design.Slices.Prepend(Right) : [Wrong]
        group attempt by slice into slice
        orderby slice.Key != Right, slice.Key != Wrong, slice.Key
        select Of(fit, slice.Key, [.. slice]);

    public static SliceTally Parse(string line)
    {
        string[] fields = line.Split(',');
        double[] numbers = Array.ConvertAll(fields[2..^1], text => double.Parse(text, CultureInfo.InvariantCulture));
        return new SliceTally(fields[0], fields[1])
        {
            Designs = (int)numbers[0],
            Refused = (int)numbers[1],
            Covered = (int)numbers[2],
            SilentMisses = (int)numbers[3],
            Alarms = (int)numbers[4],
            RelativeLength = numbers[5],
            FirstSeed = (int)numbers[6],
            Seconds = numbers[7],
            Warnings = [.. fields[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(WarningShare.Parse)],
        };
    }

    public string ToLine() =>
        $"{Fit},{Slice},{Designs},{Refused},{Covered},{SilentMisses},{Alarms},{RelativeLength:G3},{FirstSeed},"
        + $"{Seconds:0.#},{string.Join(' ', Warnings)}";

    private static SliceTally Of(DrawnFit fit, string slice, Attempt[] attempts)
    {
        Verdict[] verdicts = [.. attempts.Select(attempt => attempt.Verdict).OfType<Verdict>()];
        static bool Covers(Verdict verdict) => verdict.Finding.Covers(verdict.Truth);
        static bool Warns(Verdict verdict, WarningCode[] codes) =>
            verdict.Finding.Warnings.Any(warning => codes.Contains(warning.Code));

        return new SliceTally(fit.Name, slice)
        {
            Designs = attempts.Length,
            Refused = attempts.Length - verdicts.Length,
            Covered = verdicts.Count(Covers),
            SilentMisses = verdicts.Count(verdict => !Covers(verdict) && !Warns(verdict, fit.Relevant)),
            Alarms = verdicts.Count(verdict => Warns(verdict, fit.Alarms)),
            RelativeLength = attempts.Select(attempt => attempt.RelativeLength).Where(double.IsFinite).Median(),
            Warnings = slice is Right or Wrong ? WarningShare.Among([.. verdicts.Select(each => each.Finding)]) : [],
        };
    }
}
