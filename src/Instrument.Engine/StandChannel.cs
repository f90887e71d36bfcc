using System.Reactive.Linq;
using Instrument.Core.Readings;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Engine.Streams;
using Instrument.Metrology.Goals;

namespace Instrument.Engine;

/// <summary>A stand's channel of one name, through every edit of the stand.</summary>
public sealed class StandChannel
{
    private readonly Stand _stand;

    internal StandChannel(Stand stand, string name) => (_stand, Name) = (stand, name);

    public string Name { get; }

    /// <summary>Null while the stand has no such channel.</summary>
    public ChannelSnapshot? Snapshot => _stand.Snapshot.Find(Name);

    /// <summary>Its part of each snapshot of the stand.</summary>
    public IObservable<ChannelSnapshot> Results =>
        _stand.Snapshots.Select(stand => stand.Find(Name)).Where(channel => channel is not null)!;

    /// <summary>
    /// Every reading from now on, scaled and less the null, with the gaps and the beginnings of runs. A subscriber that falls a million
    /// readings behind gets a gap.
    /// </summary>
    public IObservable<ReadingEvent> Readings => _stand.Loop.Observe(state => state.Channels.ReadingsOf(Name)).HandOver(_stand.Log);

    /// <inheritdoc cref="Stand.MeasureAsync"/>
    public async Task<Measurement> MeasureAsync(Goal goal, MeasurementLabel? label = null, CancellationToken cancel = default) =>
        (await _stand.MeasureAsync([Name], goal, label, cancel).ConfigureAwait(false))[0];

    /// <summary>Begins a new run, and empties the window.</summary>
    public Task<ChannelSnapshot> ResetAsync() => OwnPart(_stand.Loop.ChangeAsync(state => state.Reset(Name)));

    /// <summary>Measures a zero, and subtracts it from here on. Without an end to its goal, it takes about a hundred readings.</summary>
    /// <exception cref="NullRefusedException">The readings were too few, or not steady.</exception>
    public Task<ChannelSnapshot> NullAsync(Goal? goal = null, CancellationToken cancel = default) => OwnPart(
        new StandMeasuring(_stand.Loop)
            .NullAsync(Name, NullRule.Complete(goal ?? new(), Snapshot?.Window.SampleInterval).Validate(), cancel));

    public Task<ChannelSnapshot> ClearNullAsync() => OwnPart(_stand.Loop.ChangeAsync(state => state.ClearNull(Name)));

    private async Task<ChannelSnapshot> OwnPart(Task<StandSnapshot> changing) => (await changing.ConfigureAwait(false)).Find(Name)!;
}
