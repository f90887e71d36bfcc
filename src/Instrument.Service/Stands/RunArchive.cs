using Instrument.Core;
using Instrument.Core.Readings;
using Instrument.Core.Time;
using Instrument.Recording;
using Instrument.Service.Budgets;
using Instrument.Service.Channels;
using Instrument.Service.Configuration;
using Instrument.Service.Results;

namespace Instrument.Service.Stands;

/// <summary>Runs that have no channel at the moment: those of the last start, and those of channels that an edit has replaced.</summary>
internal sealed class RunArchive(Journal journal, TimeProvider time)
{
    private readonly Dictionary<string, (Series Series, string Settings, RunView? Run)> _runs = [];

    /// <summary>Takes each checkpoint, and adds the readings that were recorded after it. Before the devices start, since it may take a moment.</summary>
    public void Restore(string folder, StandDefinition stand, StandNulls nulls)
    {
        try
        {
            using RecordingReader recording = new(folder);
            nulls.Restore(recording);
            foreach (StoredRun checkpoint in recording.Checkpoints().Where(checkpoint => stand.Devices.Any(device => device.Name == checkpoint.Series.Device)))
            {
                AnalysisSettings settings = stand.Devices.SelectMany(device => device.Channels).Concat(stand.Derived.Select(derived => derived.Channel))
                    .FirstOrDefault(channel => channel.Name == checkpoint.Series.Channel)?.Analysis ?? new();
                RunView? run = RunView.Restore(checkpoint, settings);
                if (run is not null)
                {
                    Replay(recording, checkpoint, run);
                }

                _runs[checkpoint.Series.Channel] = (checkpoint.Series, settings.Given, run);
            }
        }
        catch (Exception error) when (error is InputException or EquipmentException)
        {
            journal.Add("recording", $"Earlier runs and nulls cannot be resumed, so new runs begin. {error.Message}");
        }
    }

    public void Keep(Channel channel)
    {
        if (channel.Series is { } series)
        {
            _runs[channel.Name] = (series, channel.Definition.Analysis.Given, channel.CopyRun());
        }
    }

    /// <summary>The channel's earlier run, if it measured the same thing in the same way.</summary>
    public RunView? Take(Series series, AnalysisSettings settings)
    {
        if (!_runs.Remove(series.Channel, out (Series Series, string Settings, RunView? Run) earlier))
        {
            return null;
        }

        string? obstacle = earlier.Series != series ? "its device, profile, settings, unit or scaling changed"
            : earlier.Settings != settings.Given || earlier.Run is null ? "its analysis keys or the program's version changed"
            : earlier.Run.Next?.Time > time.GetUtcNow().AddMinutes(1) ? "the clock shows a time before the last run's end"
            : null;
        if (obstacle is not null)
        {
            journal.Add("reset", $"A new run begins, because {obstacle}.", series.Channel);
        }

        return obstacle is null ? earlier.Run : null;
    }

    private static void Replay(RecordingReader recording, StoredRun checkpoint, RunView run)
    {
        foreach (Block block in recording.Blocks(checkpoint.Series.Channel, new Period(checkpoint.Next.Time.AddSeconds(-2))))
        {
            // A later start may have ended before it made a checkpoint of its own.
            SlotPosition next = run.Next!.Value;
            long from = block.SequenceId == next.SequenceId ? Math.Max(0, next.Slot - block.Slot) : block.FirstTime >= UnixTime.Microseconds(next.Time) ? 0 : block.Count;
            if (block.Series == checkpoint.Series && from < block.Count)
            {
                run.Add(new SlotPosition(block.SequenceId, block.Slot + from, UnixTime.ToTime(block.TimeOf((int)from)), block.Interval), block.Readings[(int)from..].ToArray());
            }
        }
    }
}
