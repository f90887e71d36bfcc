using System.Runtime.CompilerServices;
using System.Text.Json;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Profiles;
using Instrument.Core.Readings;
using Instrument.Recording;
using Instrument.Service.Alarms;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Configuration;
using Instrument.Service.Feeds;
using Instrument.Service.Results;

namespace Instrument.Service.Stands;

/// <summary>What the recording says of a device: enough to set it up the same way again.</summary>
/// <param name="Profile">The profile's name.</param>
/// <param name="Title">The instrument's model, as the profile names it.</param>
/// <param name="Port">Where it was plugged in.</param>
/// <param name="Identity">What it called itself.</param>
/// <param name="SampleInterval">Its nominal seconds a reading.</param>
/// <param name="Certificate">Its calibration certificate, from the stand file.</param>
/// <param name="ProfileText">The profile with the user's settings filled in.</param>
internal sealed record RecordedDevice(string Profile, string Title, string Port, string? Identity, double? SampleInterval, Certificate? Certificate, string ProfileText);

/// <summary>Decides what of a stand goes into its recording, and when.</summary>
internal sealed class Archivist : IDisposable
{
    private const int MostCheckpointsARound = 4;

    // Readings after a checkpoint are replayed from the recording, so this bounds only the time that a restart takes.
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(30);

    private readonly TimeProvider _time;
    private readonly AlarmBoard _alarms;
    private readonly IDisposable _subscription;
    private readonly ConditionalWeakTable<Channel, Saved> _saved = [];
    private TimeSpan _resultInterval;
    private long _resultsDue;

    public Archivist(string folder, Journal journal, AlarmBoard alarms, TimeProvider time)
    {
        (Recorder, _alarms, _time) = (new Recorder(folder, time, journal.Add), alarms, time);
        _subscription = journal.Events.Subscribe(Recorder.Add);
    }

    public Recorder Recorder { get; }

    public RecordingResult Result => new(Recorder.Bytes, Recorder.LostReadings, Recorder.LostEntries);

    public void Describe(StandDefinition stand)
    {
        (Recorder.Retention, _resultInterval) = (stand.Recording.Retention, stand.Recording.ResultInterval);
        _resultsDue = _time.GetTimestamp() + Ticks(_resultInterval);
        Recorder.Add(new StoredSetting(_time.GetUtcNow(), "program", "", Stand.Version));
        Recorder.Add(new StoredSetting(_time.GetUtcNow(), "stand", "", stand.Text));
        Recorder.Add(new StoredSetting(_time.GetUtcNow(), "details", "", JsonSerializer.Serialize(stand.Details, ResultJson.Options)));
    }

    public void Describe(DeviceEntry entry, DeviceInfo description)
    {
        Profile profile = entry.Device.Profile;
        RecordedDevice device = new(profile.Name, profile.Title, entry.Device.Port, description.Identity, description.Interval, entry.Certificate, profile.Text);
        Recorder.Add(new StoredSetting(_time.GetUtcNow(), "device", entry.Name, JsonSerializer.Serialize(device, ResultJson.Options)));
    }

    public void Describe(Channel channel) =>
        Recorder.Add(new StoredSetting(_time.GetUtcNow(), RecordedBudgets.Kind, channel.Name, JsonSerializer.Serialize(channel.Errors, ResultJson.Options)));

    /// <summary>Records a connected channel's readings for as long as it is fed.</summary>
    public void Record(Channel channel) => channel.Tap(new Recorded(Recorder, channel), raw: true);

    /// <summary>Stores the results and checkpoints that are due; with <paramref name="last"/>, all of them.</summary>
    public void Store(IReadOnlyList<LiveChannel> channels, bool last = false)
    {
        long now = _time.GetTimestamp();
        bool resultsAreDue = now >= _resultsDue;
        _resultsDue = resultsAreDue ? Math.Max(_resultsDue + Ticks(_resultInterval), now) : _resultsDue;
        int checkpoints = 0;
        foreach (LiveChannel channel in channels.Where(channel => channel.Readings.Tally.Received > 0))
        {
            // An old result stored again would look like a new one.
            if ((resultsAreDue || last) && channel.Result is { IsStale: false } result)
            {
                Recorder.Add(new StoredResult(
                    _time.GetUtcNow(), channel.Readings.Series!, result.N, result.Mean, result.S, result.NEff, result.Interval?.HalfWidth,
                    result.Run.N, result.Run.Mean, result.Run.Interval?.HalfWidth, string.Join(' ', result.Flags.Select(flag => flag.Code))));
            }

            // A few a round: all at once would make one long write that holds up the readings.
            TimeSpan? interval = last ? TimeSpan.Zero : checkpoints < MostCheckpointsARound ? CheckpointInterval : null;
            if (Checkpoint(channel.Readings, interval))
            {
                checkpoints++;
            }
        }
    }

    public void Flush(bool last = false)
    {
        Recorder.Flush(last);
        _alarms.Set("recording", Recorder.Fault is { } fault ? $"{fault.TrimEnd('.')}. Measuring goes on, and recording resumes by itself once the disk has room." : null);
    }

    public void Dispose()
    {
        _subscription.Dispose();
        Recorder.Dispose();
    }

    private long Ticks(TimeSpan span) => (long)(span.TotalSeconds * _time.TimestampFrequency);

    /// <summary>After a reset always; otherwise if the last one is older than the interval, where one is given.</summary>
    private bool Checkpoint(Channel channel, TimeSpan? interval)
    {
        Saved now = new(channel.Resets, channel.Revision, _time.GetTimestamp());
        Saved? saved = _saved.TryGetValue(channel, out Saved? known) ? known : null;
        bool isDue = now.Resets != (saved?.Resets ?? 0) || (interval is not null && (saved is null || (saved.Revision != now.Revision && _time.GetElapsedTime(saved.At) >= interval)));
        if (isDue && channel.CopyRun().Save(channel.Series!, channel.Definition.Analysis, _time.GetUtcNow()) is { } checkpoint)
        {
            Recorder.Add(checkpoint);
            _saved.AddOrUpdate(channel, now);
        }

        return isDue;
    }

    private sealed record Saved(int Resets, long Revision, long At);

    private sealed class Recorded(Recorder recorder, Channel channel) : IChannelSink
    {
        public void Add(SlotPosition stamp, ReadOnlySpan<double> readings) => recorder.Add(channel.Series!, stamp, readings);

        // In the recording, the slot numbers show it.
        public void Lose(long readings)
        {
        }
    }
}
