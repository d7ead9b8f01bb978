using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PropensityMatching;

/// <summary>
/// Vector building blocks. A short last vector is padded with zeros instead of going through a scalar loop, so
/// equal rows get bit-equal results wherever they stand.
/// </summary>
internal static partial class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Kernels skip tiered compilation, because an analyst often makes only one call. The option would also keep them
    /// out of the precompiled assembly, whose code is optimised already.
    /// </summary>
#if PRECOMPILED
    public const MethodImplOptions Hot = default;
#else
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
#endif

    /// <summary>
    /// Kernels that are never precompiled: the innermost loops of replicates, which the runtime would stop to profile,
    /// and any that use 512-bit vectors, which the precompiler skips and would leave unoptimised.
    /// </summary>
    public const MethodImplOptions Innermost = MethodImplOptions.AggressiveOptimization;

    public static int Width
    {
        [MethodImpl(Inline)]
        get => Vector<double>.Count;
    }

    // The precompiler will not inline the framework's "Native" and "Estimate" operations, so x64 names its own.
    private static bool IsAvx
    {
        [MethodImpl(Inline)]
        get => Avx.IsSupported && Vector<double>.Count == 4;
    }

    [MethodImpl(Inline)]
    public static Vector<double> Of(double value) => new(value);

    /// <summary>The vector that begins at <paramref name="start"/>, with zeros past the end of the values.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Load(ReadOnlySpan<double> values, int start)
    {
        Debug.Assert(start >= 0);
        if (start <= values.Length - Width)
        {
            return Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);
        }

        Vector<double> padded = default;
        for (int index = start; index < values.Length; index++)
        {
            Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref padded), index - start) = values[index];
        }

        return padded;
    }

    /// <summary>Writes as much of the vector as fits from <paramref name="start"/> on.</summary>
    [MethodImpl(Inline)]
    public static void Store(Vector<double> vector, Span<double> values, int start)
    {
        Debug.Assert(start >= 0);
        if (start <= values.Length - Width)
        {
            vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);
            return;
        }

        // Taking the address of the argument itself would keep it out of a register on the path above.
        Vector<double> copy = vector;
        for (int index = start; index < values.Length; index++)
        {
            values[index] = Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref copy), index - start);
        }
    }

    /// <summary>Loads without a check, for the hottest loops, which know that a whole vector is there.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> LoadWhole(ReadOnlySpan<double> values, int start)
    {
        Debug.Assert(start >= 0 && start <= values.Length - Width);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (uint)start);
    }

    [MethodImpl(Inline)]
    public static void StoreWhole(Vector<double> vector, Span<double> values, int start)
    {
        Debug.Assert(start >= 0 && start <= values.Length - Width);
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (uint)start);
    }

    /// <summary>left × right + addend, with one rounding on a processor that can, and two on others.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> MultiplyAdd(Vector<double> left, Vector<double> right, Vector<double> addend) =>
        IsAvx && Fma.IsSupported
            ? Fma.MultiplyAdd(left.AsVector256(), right.AsVector256(), addend.AsVector256()).AsVector()
#if NET9_0_OR_GREATER
            : Vector.MultiplyAddEstimate(left, right, addend);
#else
            : (left * right) + addend;
#endif

    /// <summary>The same in double or single precision.</summary>
    [MethodImpl(Inline)]
    public static Vector<T> MultiplyAdd<T>(Vector<T> left, Vector<T> right, Vector<T> addend)
    {
        if (typeof(T) == typeof(double))
        {
            return MultiplyAdd(left.As<T, double>(), right.As<T, double>(), addend.As<T, double>()).As<double, T>();
        }

        return IsAvx && Fma.IsSupported
            ? Fma.MultiplyAdd(Singles(left), Singles(right), Singles(addend)).AsVector().As<float, T>()
            : (left * right) + addend;
    }

    [MethodImpl(Inline)]
    private static Vector256<float> Singles<T>(Vector<T> vector) => vector.AsVector256().AsSingle();
}
