using System.Runtime.CompilerServices;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Timing;
using Instrument.Engine.Views;
using Instrument.Metrology.Results;
using Instrument.Recording;

namespace Instrument.Engine.Runs;

/// <summary>Decides what of a stand goes into its recording, and when. The loop owns it, but for <see cref="Flush"/>.</summary>
internal sealed class StandRecorder : IDisposable
{
    // A few a round: all at once would make one long write that holds up the readings.
    private const int MaxCheckpointsPerRound = 4;

    // Readings after a checkpoint are replayed from the recording, so this bounds only the time that a restart takes.
    // One is 0.3 MB, which would be most of what a slow meter writes, so it waits for enough readings.
    private const double MinCheckpointSeconds = 30;
    private const double MaxCheckpointSeconds = 1800;
    private const long CheckpointSlots = 100_000;
    private const double MaxFlushSeconds = 30;

    private readonly Recorder _recorder;
    private readonly StandTime _time;
    private readonly IDisposable _subscription;
    private readonly ConditionalWeakTable<ChannelViews, Saved> _saved = [];
    private double _resultSeconds;
    private double _resultsDue;
    private double _writeSeconds;
    private double _flushedAt;
    private double _flushingSince = double.NaN;

    public StandRecorder(RecordingSettings settings, Journal journal, StandTime time)
    {
        _recorder = new Recorder(settings.Folder!, time.Provider, happened => journal.Add(happened)) { Retention = settings.Retention };
        _time = time;
        _subscription = journal.Events.Subscribe(_recorder.Add);
    }

    public RecordingSnapshot Snapshot => new(_recorder.Bytes, _recorder.LostReadings, _recorder.LostEntries);

    /// <summary>What is wrong with the recording, as of the last flush.</summary>
    public string? Problem => (_recorder.Fault, _time.Now - _flushingSince) switch
    {
        (_, > MaxFlushSeconds) => "The disk does not answer. Measuring goes on, and recording resumes by itself.",
        (string fault, _) => $"{fault.TrimEnd('.')}. Measuring goes on, and recording resumes by itself once that is mended.",
        _ => _recorder.Warning,
    };

    public string? SetAsideAs => _recorder.SetAsideAs;

    public void Add(Entry entry) => _recorder.Add(entry);

    public void Add(Series series, ReadingBlock block) => _recorder.Add(series, block);

    public void Describe(StandDefinition stand, DateTimeOffset now)
    {
        (_recorder.Retention, _resultSeconds) = (stand.Recording.Retention, stand.Recording.ResultInterval.TotalSeconds);
        _resultsDue = _time.Now + _resultSeconds;
        _writeSeconds = stand.Recording.WriteInterval > Recorder.FlushInterval ? stand.Recording.WriteInterval.TotalSeconds : 0;
        Add(new StoredSetting(now, SettingKinds.Program, "", ProgramVersion.Current));
        Add(new StoredSetting(now, SettingKinds.Stand, "", stand.Text ?? ""));
        Add(StoredSetting.FromJson(now, SettingKinds.Details, "", stand.Details));
    }

    public void Describe(string device, RecordedDevice described, DateTimeOffset since) =>
        Add(StoredSetting.FromJson(since, SettingKinds.Device, device, described));

    public void Describe(LiveChannel channel) =>
        Add(StoredSetting.FromJson(_time.UtcNow, SettingKinds.Budget, channel.Name, channel.Errors));

    /// <summary>Stores the results and checkpoints that are due; with <paramref name="last"/>, all of them.</summary>
    public void Store(IEnumerable<(LiveChannel Channel, ChannelSnapshot Snapshot)> channels, bool last)
    {
        bool resultsAreDue = _time.Now >= _resultsDue;
        _resultsDue = resultsAreDue ? Math.Max(_resultsDue + _resultSeconds, _time.Now) : _resultsDue;
        int checkpoints = 0;
        foreach ((LiveChannel channel, ChannelSnapshot snapshot) in channels.Where(pair => pair.Channel.Views.Revision > 0))
        {
            // An old result stored again would look like a new one.
            if ((resultsAreDue || last) && !snapshot.Window.IsStale)
            {
                Add(ResultOf(channel.Series!, snapshot.Window, snapshot.Run));
            }

            if (last || (checkpoints < MaxCheckpointsPerRound && CheckpointIsDue(channel.Views)))
            {
                Checkpoint(channel);
                checkpoints++;
            }
        }
    }

    /// <summary>Writes what waits, if that is due. It may take long, so it has a thread of its own.</summary>
    public void Flush(bool last = false)
    {
        if (!last && !_recorder.IsPressing && _time.Now - _flushedAt < _writeSeconds - (Recorder.FlushInterval.TotalSeconds / 2))
        {
            return;
        }

        _flushedAt = _flushingSince = _time.Now;
        _recorder.Flush(last);
        _flushingSince = double.NaN;
    }

    public void Dispose()
    {
        _subscription.Dispose();
        _recorder.Dispose();
    }

    private StoredResult ResultOf(Series series, MeasurementResult window, MeasurementResult run) => new(
        _time.UtcNow,
        series,
        window.N,
        window.Mean,
        window.TypeA.S,
        window.TypeA.NEff,
        window.TypeA.Interval?.HalfWidth,
        run.N,
        run.Mean,
        run.TypeA.Interval?.HalfWidth,
        string.Join(' ', window.Flags.Select(flag => flag.Code)));

    private bool CheckpointIsDue(ChannelViews views) => !_saved.TryGetValue(views, out Saved? saved)
        || (views.Revision - saved.Revision, _time.Now - saved.At) is ( >= CheckpointSlots, >= MinCheckpointSeconds) or ( > 0, >= MaxCheckpointSeconds);

    private void Checkpoint(LiveChannel channel)
    {
        _saved.AddOrUpdate(channel.Views, new(channel.Views.Revision, _time.Now));
        if (channel.RunFault is null && channel.Analyses.Run.Fault is null
            && channel.Views.CopyRun().Save(channel.Series!, channel.Definition.Analysis, _time.UtcNow) is { } checkpoint)
        {
            Add(checkpoint);
        }
    }

    private sealed record Saved(long Revision, double At);
}
