using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Core.Time;
using Instrument.Engine.Channels;
using Instrument.Engine.Definitions;
using Instrument.Engine.Events;
using Instrument.Engine.Views;
using Instrument.Metrology.Settings;
using Instrument.Recording;

namespace Instrument.Engine.Runs;

/// <summary>Runs that have no channel at the moment: those of the last start, and those of channels that an edit has replaced.</summary>
internal sealed class SuspendedRuns(Journal journal)
{
    private readonly Dictionary<string, SuspendedRun> _runs = [];

    /// <summary>Takes each checkpoint, and adds the readings that were recorded after it.</summary>
    public void Restore(RecordingReader recording, StandPlan plan)
    {
        foreach ((string name, RunCheckpoint? checkpoint) in recording.Checkpoints())
        {
            if (checkpoint is null)
            {
                journal.Add(
                    EventKind.Reset, "A new run begins, because the stored one is damaged. Its readings are still in the recording.", name);
                continue;
            }

            if (plan.Devices.All(device => device.Name != checkpoint.Series.Device))
            {
                continue;
            }

            AnalysisSettings settings = plan.Listed.FirstOrDefault(channel => channel.Name == name)?.Analysis ?? new();
            try
            {
                RunView? run = RunView.Restore(checkpoint, settings);
                if (run is not null)
                {
                    Replay(recording, checkpoint, run);
                }

                _runs[name] = new(checkpoint.Series, settings.Given, run);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                journal.Add(EventKind.Reset, $"A new run begins, because the stored one is damaged: {error.Message}", name);
            }
        }
    }

    public void Keep(LiveChannel channel)
    {
        if (channel is { Series: { } series, RunFault: null })
        {
            _runs[channel.Name] = new(series, channel.Definition.Analysis.Given, channel.Views.CopyRun());
        }
    }

    public SuspendedRun? Take(string channel) => _runs.Remove(channel, out SuspendedRun? run) ? run : null;

    private static void Replay(RecordingReader recording, RunCheckpoint checkpoint, RunView run)
    {
        foreach (Block block in recording.Blocks(checkpoint.Series.Channel, new Period(checkpoint.Next.Time.AddSeconds(-2))))
        {
            long from = FirstUnseen(block, run.Next!.Value);
            if (block.Series == checkpoint.Series && from < block.Count)
            {
                SlotPosition start = new(block.SequenceId, block.Slot + from, UnixTime.ToTime(block.TimeOf((int)from)), block.Interval);
                run.Add(start, block.Readings[(int)from..].ToArray());
            }
        }
    }

    private static long FirstUnseen(Block block, SlotPosition next)
    {
        if (block.SequenceId == next.SequenceId)
        {
            return Math.Max(0, next.Slot - block.Slot);
        }

        // A later start may have ended before it made a checkpoint of its own.
        return block.FirstTime >= UnixTime.Microseconds(next.Time) ? 0 : block.Count;
    }
}

/// <param name="Series">What it measured.</param>
/// <param name="Settings">Its analysis keys.</param>
/// <param name="Run">Null if this version cannot take it over.</param>
internal sealed record SuspendedRun(Series Series, string Settings, RunView? Run);
