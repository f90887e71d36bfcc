using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Instrument.Statistics;

/// <summary>The dot product of every pair of long columns, which come a stretch at a time: the normal equations of a fit.</summary>
internal sealed class CrossProducts
{
    /// <summary>A dozen columns of this length fit in the first-level cache, and do not fall on the same lines of it.</summary>
    public const int Stretch = 240;

    /// <summary>The most lanes that a vector has.</summary>
    private const int Lanes = 8;

    // Three columns against three keep their nine sums in registers on every processor.
    private const int Tile = 3;

    private readonly int _count;
    private readonly int _tiles;
    private readonly Memory<double> _columns;
    private readonly Memory<double> _sums;

    public CrossProducts(int count)
    {
        _count = count;
        _tiles = (count + Tile - 1) / Tile;
        _columns = Vectors.Aligned(_tiles * Tile * Stretch);
        _sums = Vectors.Aligned(SumsAt(_tiles, 0));
    }

    /// <summary>The length to fill so that no column ends within a vector.</summary>
    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    public Span<double> Column(int index, int length) => _columns.Span.Slice(index * Stretch, length);

    /// <summary>Adds the rows of the present stretch that are in use.</summary>
    public void Add(ReadOnlySpan<bool> used)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Vector512<double>, WideLanes>(used);
        }
        else
        {
            Add<Vector<double>, PortableLanes>(used);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TVector, TLanes>(ReadOnlySpan<bool> used)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(used.Length, Stretch);
        ClearUnused(used);
        Span<double> columns = _columns.Span, sums = _sums.Span;
        for (int a = 0; a < _tiles; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                AddTile<TVector, TLanes>(
                    ref columns[a * Tile * Stretch], ref columns[b * Tile * Stretch], Padded(used.Length), ref sums[SumsAt(a, b)]);
            }
        }
    }

    /// <summary>The sums as the lower triangle of a row-major matrix. They then start again from zero.</summary>
    public double[] Take()
    {
        double[] triangle = new double[_count * _count];
        for (int a = 0; a < _count; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                triangle[(a * _count) + b] =
                    Vectors.Sum(_sums.Span.Slice(SumsAt(a / Tile, b / Tile) + (((a % Tile * Tile) + (b % Tile)) * Lanes), Lanes));
            }
        }

        _sums.Span.Clear();
        return triangle;
    }

    private static int SumsAt(int a, int b) => ((a * (a + 1) / 2) + b) * Tile * Tile * Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile<TVector, TLanes>(ref double a, ref double b, int length, ref double sums)
        where TVector : struct
        where TLanes : ILanes<TVector>
    {
        TVector s0 = TLanes.Load(ref sums, 0), s1 = TLanes.Load(ref sums, Lanes), s2 = TLanes.Load(ref sums, 2 * Lanes);
        TVector s3 = TLanes.Load(ref sums, 3 * Lanes), s4 = TLanes.Load(ref sums, 4 * Lanes), s5 = TLanes.Load(ref sums, 5 * Lanes);
        TVector s6 = TLanes.Load(ref sums, 6 * Lanes), s7 = TLanes.Load(ref sums, 7 * Lanes), s8 = TLanes.Load(ref sums, 8 * Lanes);
        for (int i = 0; i < length; i += TLanes.Count)
        {
            ref double left = ref Unsafe.Add(ref a, i), right = ref Unsafe.Add(ref b, i);
            TVector y0 = TLanes.Load(ref right, 0), y1 = TLanes.Load(ref right, Stretch), y2 = TLanes.Load(ref right, 2 * Stretch);
            TVector x = TLanes.Load(ref left, 0);
            s0 = TLanes.MultiplyAdd(x, y0, s0);
            s1 = TLanes.MultiplyAdd(x, y1, s1);
            s2 = TLanes.MultiplyAdd(x, y2, s2);
            x = TLanes.Load(ref left, Stretch);
            s3 = TLanes.MultiplyAdd(x, y0, s3);
            s4 = TLanes.MultiplyAdd(x, y1, s4);
            s5 = TLanes.MultiplyAdd(x, y2, s5);
            x = TLanes.Load(ref left, 2 * Stretch);
            s6 = TLanes.MultiplyAdd(x, y0, s6);
            s7 = TLanes.MultiplyAdd(x, y1, s7);
            s8 = TLanes.MultiplyAdd(x, y2, s8);
        }

        TLanes.Store(s0, ref sums, 0);
        TLanes.Store(s1, ref sums, Lanes);
        TLanes.Store(s2, ref sums, 2 * Lanes);
        TLanes.Store(s3, ref sums, 3 * Lanes);
        TLanes.Store(s4, ref sums, 4 * Lanes);
        TLanes.Store(s5, ref sums, 5 * Lanes);
        TLanes.Store(s6, ref sums, 6 * Lanes);
        TLanes.Store(s7, ref sums, 7 * Lanes);
        TLanes.Store(s8, ref sums, 8 * Lanes);
    }

    private void ClearUnused(ReadOnlySpan<bool> used)
    {
        for (int i = 0; used[i..].IndexOf(false) is >= 0 and int next; i++)
        {
            i += next;
            ClearRow(i);
        }

        for (int i = used.Length; i < Padded(used.Length); i++)
        {
            ClearRow(i);
        }
    }

    private void ClearRow(int row)
    {
        Span<double> columns = _columns.Span;
        for (int cell = row; cell < columns.Length; cell += Stretch)
        {
            columns[cell] = 0;
        }
    }
}
