using System.Runtime.CompilerServices;

namespace PropensityMatching.Simulations;

/// <summary>Counts how often a method's findings meet a condition.</summary>
internal static class MethodChecks
{
    /// <summary>The method, and a second one whose coverage is the share of the same fits that pass.</summary>
    public static Method[] WithCheck(this Method method, string suffix, Func<Finding, double, bool> passes)
    {
        var findings = new ConditionalWeakTable<StudyData, Finding>();
        Finding Fit(Study study, StudyData data) => findings.GetValue(data, sample => method.Fit(study, sample));
        Finding Check(Study study, StudyData data) => Finding.OfTest(passes(Fit(study, data), method.Truth) ? 1 : 0);
        return [method with { Fit = Fit }, new Method(method.Name + suffix, method.Samples, Method.TrueNull, Check)];
    }
}
