using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>
/// Allocates the arrays that hold a value for each row. On Linux a large one asks for huge pages, because faulting in
/// fresh memory 4 KB at a time can take longer than all the arithmetic done on it.
/// </summary>
internal static class Arrays
{
    private const int HugePageAdvice = 14;
    private const long FewestAdvisedBytes = 3 << 20;

    private delegate int Advise(nint address, nuint length, int advice);

    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        if ((long)length * Unsafe.SizeOf<T>() is var bytes && bytes >= FewestAdvisedBytes)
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
