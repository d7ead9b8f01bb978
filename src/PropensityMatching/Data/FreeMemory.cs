using System.Globalization;

namespace PropensityMatching;

/// <summary>Refuses, before it is allocated, what the process has no room for.</summary>
internal static class FreeMemory
{
    // Asking the collector is not free, and less than this is not worth a refusal.
    private const double FewestCheckedBytes = 16 << 20;

    // The collector needs the rest of the heap for short-lived objects.
    private const double UsableShare = 0.88;

    /// <summary>Throws "{subject} needs 3.2 GB of memory, and 1.1 GB is free. {remedy}".</summary>
    /// <exception cref="StudyDataException">There is not that much room.</exception>
    public static void Require(double bytes, string subject, string remedy)
    {
        if (bytes < FewestCheckedBytes || bytes < Available())
        {
            return;
        }

        // Only this kind of collection gives up the space of large arrays, which counts against a limit until then.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        double available = Available();
        if (bytes >= available)
        {
            throw new StudyDataException(
                $"{subject} needs {InWords(bytes)} of memory, and {InWords(available)} is free. {remedy}");
        }
    }

    public static string InWords(double bytes) => bytes < 1e9
        ? (bytes / 1e6).ToString("0 MB", CultureInfo.InvariantCulture)
        : (bytes / 1e9).ToString("#,0.0 GB", CultureInfo.InvariantCulture);

    private static double Available()
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        long taken = Math.Max(memory.TotalCommittedBytes, GC.GetTotalMemory(forceFullCollection: false));
        return Math.Max(0, (UsableShare * memory.TotalAvailableMemoryBytes) - taken);
    }
}
