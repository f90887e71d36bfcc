using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Engine.Events;
using Instrument.Engine.Timing;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Text;
using Instrument.Recording;

namespace Instrument.Engine.Runs;

/// <summary>The nulls in force, by channel, across edits and restarts.</summary>
internal sealed class NullOffsets(Journal journal, StandTime time, StandRecorder? recorder)
{
    private readonly Dictionary<string, RecordedNull> _inForce = [];

    /// <summary>Before the devices start.</summary>
    public void Restore(RecordingReader recording)
    {
        foreach (StoredSetting setting in
            recording.Settings(new Period(DateTimeOffset.MaxValue)).Where(found => found.Kind == SettingKinds.Null))
        {
            try
            {
                if (setting.Read<RecordedNull>() is { Zero: not null } zero)
                {
                    _inForce[setting.Name] = zero;
                    recorder?.Add(setting);
                }
            }
            catch (InputException)
            {
                Remove(setting.Name, "The null is lost, because its entry in the recording is damaged. Null the channel again.");
            }
        }
    }

    public bool Has(string channel) => _inForce.ContainsKey(channel);

    /// <summary>The null of a channel that is being connected. One that no longer holds is dropped, and the journal says so.</summary>
    public NullOffset? For(Series series, Func<DateTimeOffset, bool> instrumentChangedAfter)
    {
        if (!_inForce.TryGetValue(series.Channel, out RecordedNull? known))
        {
            return null;
        }

        if (!known.HoldsFor(series))
        {
            Drop(series.Channel, "the channel's setup is no longer the one that it was measured with");
        }
        else if (instrumentChangedAfter(known.Zero.Time))
        {
            Drop(series.Channel, "it was measured with another instrument");
        }

        return _inForce.GetValueOrDefault(series.Channel)?.Zero;
    }

    public void Set(Series series, NullOffset zero)
    {
        _inForce[series.Channel] = new(series.Fingerprint, series.Unit, zero);
        recorder?.Add(StoredSetting.FromJson(zero.Time, SettingKinds.Null, series.Channel, _inForce[series.Channel]));
        string value = Notation.Matching(zero.Value, zero.StandardUncertainty ?? 0, series.Unit);
        string basis = $"u = {Notation.Digits(zero.StandardUncertainty, 2)}, from {zero.N} readings";
        journal.Add(EventKind.Null, $"Nulled: {value} ({basis}) is subtracted from here on, and a new run begins.", series.Channel);
    }

    public void Drop(string channel, string reason, DateTimeOffset? since = null) =>
        Remove(channel, $"The null is dropped, because {reason}. Null it again.", since);

    public void Remove(string channel, string text, DateTimeOffset? since = null)
    {
        _inForce.Remove(channel);
        recorder?.Add(StoredSetting.FromJson<RecordedNull?>(since ?? time.UtcNow, SettingKinds.Null, channel, null));
        journal.Add(EventKind.Null, text, channel);
    }
}
