using System.Globalization;
using System.Runtime.CompilerServices;
using Instrument.Files.Cells;
using Instrument.Files.Layout;
using Instrument.Files.Time;

namespace Instrument.Files.Rows;

/// <summary>Gathers rows into channels: in memory while they fit, and past that into the caller's sinks.</summary>
internal sealed class TableBuilder
{
    // What the gaps may add to a short file, all channels together.
    private const long GapSlots = 1 << 20;

    private readonly TableLayout _layout;
    private readonly FileSource _source;
    private readonly long _limit;
    private readonly bool _keepsPlaces;
    private Track[] _tracks = [];
    private long _room;

    public TableBuilder(TableLayout layout, ChannelCells[] channels, long expectedRows, FileSource source)
    {
        _layout = layout;
        _source = source;
        _keepsPlaces = source.Options.KeepsPlaces;
        _room = _limit = Math.Clamp(source.Options.MostReadingsInMemory, 1, 1_000_000_000);
        if (layout.Labels is not null)
        {
            return;
        }

        int capacity = (int)Math.Min(expectedRows, (_limit / channels.Length) + 1);
        ChannelStore[] stores = Array.ConvertAll(channels, cells => new ChannelStore(cells, capacity, source.Options.HasMeterCodes));
        _tracks = layout.Interleaved
            ? Array.ConvertAll(stores, store => new Track([store], new Timeline()))
            : [new Track(stores, layout.Axis is null ? null : new Timeline())];
    }

    public long Rows { get; private set; }

    public bool Streamed { get; private set; }

    public IEnumerable<ChannelStore> Stores => _tracks.SelectMany(track => track.Stores);

    /// <summary>The rows so far, if all channels share them and all are in memory.</summary>
    public Track? Whole => !Streamed && _tracks is [var only] && only.Rows == Rows ? only : null;

    public string? IntervalSource => _source.Options.Interval is not null ? "--interval"
        : _layout.Axis is { IsIndex: false } axis
            && Array.Exists(_tracks, track => track.Timeline?.Interval is not null) ? $"column '{axis.Column.Name}'"
        : _layout.Interval is not null ? "header"
        : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double time, double[] row)
    {
        foreach (Track track in _tracks)
        {
            if (!_layout.Interleaved || !double.IsNegativeInfinity(row[track.Stores[0].Index]))
            {
                track.Add(time, row);
                NotePlace(track, time);
                _room -= track.Stores.Length;
            }
        }

        EndRow();
    }

    /// <summary>Starts the channels of one label of a stacked file.</summary>
    public Track Open(ChannelCells[] channels)
    {
        Track track = new(
            Array.ConvertAll(channels, cells => new ChannelStore(cells, 0, _source.Options.HasMeterCodes)),
            _layout.Axis is null ? null : new Timeline());
        _tracks = [.. _tracks, track];
        return track;
    }

    public void Add(Track track, double time, double[] row)
    {
        track.Add(time, row);
        NotePlace(track, time);
        _room -= track.Stores.Length;
        EndRow();
    }

    /// <summary>Takes back the last few rows of the <see cref="Whole"/> table.</summary>
    public void DropLast(int rows)
    {
        Whole!.DropLast(rows);
        Rows -= rows;
    }

    public List<FileChannel> Finish(RowClock? clock)
    {
        if (Streamed)
        {
            Spill(isLast: true);
        }

        RemarkOnCodes();
        bool dropsBlanks = _source.Options.Columns.Count == 0 && _tracks.Any(track => Array.Exists(track.Stores, store => !store.IsBlank));
        long mostGapSlots = GapSlots / Stores.Count();
        List<FileChannel> channels = [];
        foreach (Track track in _tracks)
        {
            if (!Streamed)
            {
                track.Arrange(mostGapSlots);
            }

            DateTime? start = track.Timeline is { } timeline ? clock?.At(timeline.Earliest) : null;
            (double? interval, FileTiming timing) = (IntervalOf(track), track.Timing);
            foreach (ChannelStore store in track.Stores)
            {
                if (dropsBlanks && store is { IsBlank: true, Column.Kind: CellKind.Empty })
                {
                    store.Column.Role = ColumnRole.Empty;
                    continue;
                }

                channels.Add(store.ToChannel() with { SampleInterval = interval, Start = start, Timing = timing, Places = track.Places });
            }
        }

        return channels;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndRow()
    {
        Rows++;
        if (_room < 0)
        {
            Spill(isLast: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NotePlace(Track track, double time)
    {
        if (_keepsPlaces)
        {
            (track.Places ??= []).Add(new(Rows, _layout.Axis is { IsIndex: false } ? time : double.NaN));
        }
    }

    private void RemarkOnCodes()
    {
        if (_source.Options.HasMeterCodes is not null)
        {
            return;
        }

        if (Stores.FirstOrDefault(store => store.TakenCode is not null) is { } coded)
        {
            _source.Remarks.Add(
                $"{coded.TakenCode} in {FileSource.Quote(coded.Column.Name)} was taken as a meter's code for an overload or a missing "
                + "reading. If it is a reading, add --meter-codes no.");
        }

        if (Stores.FirstOrDefault(store => store.DoubtedCode is not null) is { } doubted)
        {
            _source.Remarks.Add(
                $"{doubted.DoubtedCode} in {FileSource.Quote(doubted.Column.Name)} was taken as a reading. "
                + "If it is a meter's code for an overload or a missing one, add --meter-codes yes.");
        }
    }

    private double? IntervalOf(Track track)
    {
        double? measured = _layout.Axis is { IsIndex: false } ? track.Timeline?.Interval : null;

        // Ten digits drop the rounding errors of the stamps, so that 0.1 s stays 0.1 s.
        return _source.Options.Interval
            ?? (measured is { } seconds ? double.Parse(seconds.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : _layout.Interval);
    }

    private void Spill(bool isLast)
    {
        Func<string, double?, IColumnSink> createSink = _source.Options.CreateSink
            ?? throw _source.Error(
                $"holds more than {_limit} readings, the limit in memory. Take a part with --column, --from and --to, "
                + "or raise --max-readings.");
        foreach (Track track in _tracks)
        {
            track.Spill(name => createSink(name, IntervalOf(track)), isLast);
        }

        Streamed = true;
        _room = Math.Max(_limit - _tracks.Sum(track => track.HeldReadings), _limit / 4);
    }
}
