using System.Reactive.Linq;
using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Learning;
using Instrument.Engine.Timing;
using Instrument.Metrology.Budgets;
using Instrument.Recording;

namespace Instrument.Engine.Runs;

/// <summary>
/// Keeps each run to one measurand, instrument, item and rate. Every run begins or goes on through here. The loop owns it.
/// </summary>
internal sealed class RunKeeper(Journal journal, StandTime time, StandRecorder? recorder)
{
    private readonly SuspendedRuns _suspended = new(journal);
    private readonly NullOffsets _nulls = new(journal, time, recorder);
    private readonly Dictionary<string, RecordedNoise?> _noises = [];

    public Provenance Provenance { get; private set; } = new();

    /// <summary>Before the devices start, since it may take a moment.</summary>
    public void Restore(string folder, StandPlan plan)
    {
        // A damaged recording has been set aside, but its nulls may still be whole.
        string place = recorder?.SetAsideAs ?? folder;
        Try("The history of instruments and items cannot be read", recording => Provenance = Provenance.Read(recording));
        Try("Earlier nulls cannot be read, so no channel is nulled. Null again those that were", _nulls.Restore);
        if (place != folder)
        {
            journal.Add(EventKind.Reset, "Every channel begins a new run, because the recording was damaged.");
            return;
        }

        Try("Earlier runs cannot be resumed, so new runs begin", recording => _suspended.Restore(recording, plan));
        foreach (string name in plan.Listed.Where(channel => channel.Analysis.LearnsNoise).Select(channel => channel.Name))
        {
            Try($"The noise of '{name}' is learned anew", recording => _noises[name] = RecordedNoise.Read(recording, name));
        }

        void Try(string loss, Action<RecordingReader> read)
        {
            try
            {
                using RecordingReader recording = new(place);
                read(recording);
            }
            catch (Exception error) when (error is InputException or EquipmentException)
            {
                journal.Add(EventKind.Recording, $"{loss}. {error.Message}");
            }
        }
    }

    /// <summary>Says what a channel measures. It takes over its earlier run and null if they hold, and is recorded from here on.</summary>
    public void Connect(LiveChannel channel, Series series)
    {
        if (channel.Series is null)
        {
            channel.RawReadings.Subscribe(block => recorder?.Add(channel.Series!, block));
            channel.Resumed.Where(resumption => !resumption.GoesOn)
                .Subscribe(_ => Announce(channel.Name, new RunBegan(RunCause.Rate).Reason));
        }

        NullOffset? zero = _nulls.For(series, since => Provenance.InstrumentChangedAfter(channel.Devices, since));
        SuspendedRun? earlier = _suspended.Take(channel.Name);
        if (earlier is not null && Obstacle(earlier, channel, series, zero) is { } reason)
        {
            Announce(channel.Name, reason);
            earlier = null;
        }

        channel.Connect(series, zero, earlier?.Run);
        if (_noises.Remove(channel.Name, out RecordedNoise? past) && past?.Series == series
            && !Provenance.InstrumentChangedAfter(channel.Devices, past.Since))
        {
            channel.Noise?.Seed(past.Stretches, past.Interval, time.Now);
        }

        if (earlier is not null)
        {
            channel.Analyses.RenewRun(time.Now);
        }
    }

    /// <summary>Keeps a channel's run for the next <see cref="Connect"/> of its name.</summary>
    public void Suspend(LiveChannel channel) => _suspended.Keep(channel);

    public void Reset(LiveChannel channel)
    {
        journal.Add(EventKind.Reset, "A new run begins, on request.", channel.Name);
        Begin(channel, RunCause.Reset, channel.Zero);
    }

    /// <summary>For a change of instrument, rate or item.</summary>
    /// <param name="channel">One that it concerns.</param>
    /// <param name="cause">The change.</param>
    /// <param name="since">A time between the last reading before it and the first after.</param>
    public void BeginRun(LiveChannel channel, RunCause cause, DateTimeOffset since)
    {
        // One that has yet to be connected finds the change in the provenance.
        if (channel.Series is null)
        {
            return;
        }

        bool losesNull = cause == RunCause.Instrument && channel.Zero is not null;
        if (losesNull)
        {
            _nulls.Drop(channel.Name, "it was measured with another instrument", since);
        }

        journal.Add(EventKind.Reset, $"A new run begins, because {new RunBegan(cause).Reason}.", channel.Name);
        Begin(channel, cause, losesNull ? null : channel.Zero);
    }

    public void SetNull(LiveChannel channel, NullOffset zero)
    {
        _nulls.Set(channel.Series!, zero);
        Begin(channel, RunCause.Null, zero);
    }

    public void ClearNull(LiveChannel channel)
    {
        if (_nulls.Has(channel.Name))
        {
            _nulls.Remove(channel.Name, "The null is removed, and a new run begins.");
            Begin(channel, RunCause.Null, null);
        }
    }

    private void Begin(LiveChannel channel, RunCause cause, NullOffset? zero)
    {
        // Also while the device is absent, or the old run would come back with it.
        _suspended.Take(channel.Name);
        recorder?.Add(new RunEnded(time.UtcNow, channel.Name));
        channel.BeginRun(cause, zero, cause is RunCause.Reset or RunCause.Null or RunCause.Item ? time.Now : null);
    }

    private void Announce(string channel, string reason)
    {
        recorder?.Add(new RunEnded(time.UtcNow, channel));
        journal.Add(EventKind.Reset, $"A new run begins, because {reason}.", channel);
    }

    private string? Obstacle(SuspendedRun earlier, LiveChannel channel, Series series, NullOffset? zero)
    {
        if (earlier.Series != series)
        {
            return channel.Inputs.Count > 0
                ? "its formula, or an input's null or setup changed"
                : "its device, profile, settings, unit or scaling changed";
        }

        return earlier.Run switch
        {
            null => "its analysis keys or the program's version changed",
            _ when earlier.Settings != channel.Definition.Analysis.Given => "its analysis keys changed",
            var run when Provenance.InstrumentChangedAfter(channel.Devices, run.Since) => new RunBegan(RunCause.Instrument).Reason,
            var run when Provenance.ItemChangedAfter(run.Since) => new RunBegan(RunCause.Item).Reason,
            var run when run.Zero != (zero?.Value ?? 0) => new RunBegan(RunCause.Null).Reason,
            var run when run.Next?.Time > time.UtcNow.AddMinutes(1) => "the clock shows a time before the last run's end",
            _ => null,
        };
    }
}
