using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>
/// Allocates the arrays that hold a value for each row. On Linux a large one asks for huge pages, because faulting in
/// fresh memory 4 KB at a time can take longer than all the arithmetic done on it.
/// </summary>
internal static class Arrays
{
    /// <summary>The <see cref="AppContext"/> switch with which an application stops the request.</summary>
    public const string HugePagesSwitch = "PropensityMatching.DisableHugePages";

    // MADV_HUGEPAGE.
    private const int HugePageAdvice = 14;
    private const long FewestAdvisedBytes = 3 << 20;

    private delegate int Advise(nint address, nuint length, int advice);

    public static bool AsksForHugePages => !(AppContext.TryGetSwitch(HugePagesSwitch, out bool disabled) && disabled);

    /// <summary>An array of arbitrary contents, for a caller that writes every element before it reads any.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (bytes >= FewestAdvisedBytes && AsksForHugePages)
        {
            Kernel.AskForHugePages(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0), bytes);
        }

        return array;
    }

    public static T[] Zeroed<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    private static class Kernel
    {
        private static readonly Advise? Madvise =
            OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint export)
                ? Marshal.GetDelegateForFunctionPointer<Advise>(export)
                : null;

        // Advice changes no contents, so it does no harm if it is refused or if the collector moves the array.
        public static void AskForHugePages(nint address, long bytes)
        {
            nint offset = address % Environment.SystemPageSize;
            _ = Madvise?.Invoke(address - offset, (nuint)(bytes + offset), HugePageAdvice);
        }
    }
}
