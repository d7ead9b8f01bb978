using System.Globalization;

namespace PropensityMatching;

/// <summary>Refuses, before it is allocated, what the process has no room for.</summary>
internal static class FreeMemory
{
    // Asking the collector is not free, and less than this is not worth a refusal.
    private const double FewestCheckedBytes = 16 << 20;

    /// <summary>Throws "{subject} needs 3.2 GB of memory, and 1.1 GB is free. {remedy}".</summary>
    /// <exception cref="StudyDataException">There is not that much room.</exception>
    public static void Require(double bytes, string subject, string remedy)
    {
        if (bytes < FewestCheckedBytes || bytes < Available(afterCollecting: false))
        {
            return;
        }

        double available = Available(afterCollecting: true);
        if (bytes >= available)
        {
            throw new StudyDataException(
                $"{subject} needs {InWords(bytes)} of memory, and {InWords(available)} is free. {remedy}");
        }
    }

    public static string InWords(double bytes) => bytes < 1e9
        ? (bytes / 1e6).ToString("0 MB", CultureInfo.InvariantCulture)
        : (bytes / 1e9).ToString("#,0.0 GB", CultureInfo.InvariantCulture);

    private static double Available(bool afterCollecting) =>
        Math.Max(0, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(afterCollecting));
}
