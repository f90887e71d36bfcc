using System.Numerics;
using System.Runtime.Intrinsics;

namespace Instrument.Statistics;

/// <summary>A vector width, so that one kernel serves AVX-512 (which <see cref="Vector{T}"/> does not use), AVX2 and Arm.</summary>
internal interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(ref double source, int offset);

    static abstract TVector Broadcast(double value);

    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    static abstract void Store(TVector value, ref double destination, int offset);
}

internal readonly struct WideLanes : ILanes<Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    public static Vector512<double> Load(ref double source, int offset) => Vector512.LoadUnsafe(ref source, (nuint)offset);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    public static void Store(Vector512<double> value, ref double destination, int offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);
}

internal readonly struct PortableLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    public static Vector<double> Load(ref double source, int offset) => Vector.LoadUnsafe(ref source, (nuint)offset);

    public static Vector<double> Broadcast(double value) => new(value);

    public static Vector<double> MultiplyAdd(Vector<double> left, Vector<double> right, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(left, right, addend);

    public static void Store(Vector<double> value, ref double destination, int offset) => value.StoreUnsafe(ref destination, (nuint)offset);
}
