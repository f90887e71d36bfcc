using System.Runtime.CompilerServices;
using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Time;

namespace Instrument.Files.Rows;

/// <summary>One channel's values, a row each, with NaN for those that are not valid.</summary>
internal sealed class ChannelStore
{
    // SCPI writes an overload as ±9.9E37 and "not a number" as 9.91E37. The margins allow for single precision.
    private const double SmallestMarker = 9.89e37;
    private const double LargestOverload = 9.905e37;
    private const double LargestMarker = 9.92e37;

    private readonly ChannelCells _cells;
    private readonly bool? _hasCodes;

    // The size that all but a few of the sample's readings keep to, infinite if it shows none, and the size below which nothing is a marker
    // or a code.
    private readonly double _size;
    private readonly double _screenFrom;

    private double[] _values;
    private int _held;
    private long _rows;
    private long _missing;
    private long _overloads;
    private IColumnSink? _sink;

    public ChannelStore(ChannelCells cells, int capacity, bool? hasCodes)
    {
        (_cells, _hasCodes, Index) = (cells, hasCodes, cells.Column.Index);
        List<double> readings = Column.Values.FindAll(value => !MeterCodes.IsCode(value));
        _size = readings.Count == 0
            ? double.PositiveInfinity
            : readings.Select(Math.Abs).Order().ElementAt(readings.Count - 1 - (readings.Count / 50));
        _screenFrom = hasCodes == true ? MeterCodes.Smallest : Math.Min(SmallestMarker, 10 * _size);
        DoubtedCode = MeterCodes.Doubted(Column.Values, readings, _size);

        // Pages that are never written take no memory, so a generous capacity costs nothing.
        _values = GC.AllocateUninitializedArray<double>(capacity);
    }

    public FileColumn Column => _cells.Column;

    /// <summary>The column's index, kept at hand for every row.</summary>
    public int Index { get; }

    /// <summary>The first number that was taken as a meter's code.</summary>
    public double? TakenCode { get; private set; }

    /// <summary>A number that was taken as a reading, though it may well be a code.</summary>
    public double? DoubtedCode { get; private set; }

    public ReadOnlySpan<double> Held => _values.AsSpan(0, _held);

    /// <summary>No cell so far held a number or an overload.</summary>
    public bool IsBlank => _missing == _rows;

    /// <summary>
    /// Takes a reading, NaN or <see cref="ChannelCells.Empty"/> for a missing one, or <see cref="ChannelCells.Overload"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (_held == _values.Length)
        {
            Grow((int)Math.Min(Array.MaxLength, 16 + (2L * _held)));
        }

        _values[_held] = Math.Abs(value) < _screenFrom ? value : Screen(value);
        _held++;
        _rows++;
    }

    public void DropLast(int rows)
    {
        int empty = Held[^rows..].Count(double.NaN);
        long missing = Math.Min(empty, _missing);
        (_held, _rows, _missing, _overloads) = (_held - rows, _rows - rows, _missing - missing, _overloads - (empty - missing));
    }

    public void Reorder(int[] order)
    {
        double[] values = _values;
        _values = Array.ConvertAll(order, row => values[row]);
    }

    public void Reverse() => _values.AsSpan(0, _held).Reverse();

    /// <summary>Moves the rows apart, last first, and fills the gaps with NaN.</summary>
    public void OpenGaps(List<RowGap> gaps)
    {
        int shift = (int)gaps.Sum(gap => gap.Slots);
        int end = _held;
        if (_held + shift > _values.Length)
        {
            Grow(_held + shift);
        }

        _held += shift;
        for (int i = gaps.Count - 1; i >= 0; i--)
        {
            int row = (int)gaps[i].Row;
            Array.Copy(_values, row, _values, row + shift, end - row);
            shift -= (int)gaps[i].Slots;
            _values.AsSpan(row + shift, (int)gaps[i].Slots).Fill(double.NaN);
            end = row;
        }
    }

    /// <summary>Hands the first rows held to the sink and forgets them. The gaps count their rows from the first row held.</summary>
    public void Spill(int rows, List<RowGap> gaps, Func<string, IColumnSink> createSink)
    {
        IColumnSink sink = _sink ??= createSink(Column.Name);
        int start = 0;
        foreach (RowGap gap in gaps)
        {
            Send(sink, _values.AsSpan(start, (int)gap.Row - start));
            sink.Skip(gap.Slots);
            start = (int)gap.Row;
        }

        Send(sink, _values.AsSpan(start, rows - start));
        _held -= rows;
        Array.Copy(_values, rows, _values, 0, _held);
    }

    public FileChannel ToChannel() => new(Column.Name, _cells.ShownUnit)
    {
        Readings = _values.AsMemory(0, _held),
        Column = Index + 1,
        Label = Column.Label,
        Sink = _sink,
        Count = _rows - _missing - _overloads,
        Missing = _missing,
        Overloads = _overloads,
    };

    private static void Send(IColumnSink sink, ReadOnlySpan<double> values)
    {
        while (!values.IsEmpty)
        {
            bool missing = double.IsNaN(values[0]);
            int run = 1;
            while (run < values.Length && double.IsNaN(values[run]) == missing)
            {
                run++;
            }

            if (missing)
            {
                sink.Skip(run);
            }
            else
            {
                sink.Add(values[..run]);
            }

            values = values[run..];
        }
    }

    private void Grow(int length)
    {
        double[] larger = GC.AllocateUninitializedArray<double>(length);
        Array.Copy(_values, larger, _held);
        _values = larger;
    }

    private double Screen(double value)
    {
        bool isMarker = !double.IsFinite(value) || Math.Abs(value) is >= SmallestMarker and <= LargestMarker;
        if (!isMarker && (_hasCodes == false || !MeterCodes.StandsOut(value, _hasCodes == true ? 0 : _size)))
        {
            return value;
        }

        // A sweep may reach a code's value step by step, but one large reading does not make a reading of the code after it.
        if (!isMarker && _hasCodes is null && _held > 0
            && Math.Abs(value - _values[_held - 1]) <= Math.Abs(value) / (MeterCodes.IsMissing(value) ? 2 : 1.01))
        {
            DoubtedCode ??= TakenCode == value ? value : null;
            return value;
        }

        TakenCode ??= isMarker ? null : value;
        bool overload = double.IsPositiveInfinity(value) || (Math.Abs(value) < LargestOverload && !MeterCodes.IsMissing(value));
        _overloads += overload ? 1 : 0;
        _missing += overload ? 0 : 1;
        return double.NaN;
    }
}
