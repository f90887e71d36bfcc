using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Goals;

namespace Instrument.Engine;

/// <summary>Takes fresh measurements through their steps, each on the thread where it belongs.</summary>
internal sealed class StandMeasuring(StandLoop loop)
{
    public async Task<IReadOnlyList<Measurement>> MeasureAsync(string[] channels, Goal goal, MeasurementLabel label, CancellationToken cancel)
    {
        FreshMeasurement[] running = await RunAsync(channels, goal, cancel).ConfigureAwait(false);
        return await ConcludeAsync([.. running.Select(one => (one.Channel.Name, one))], goal, label).ConfigureAwait(false);
    }

    public async Task<StandSnapshot> NullAsync(string name, Goal goal, CancellationToken cancel)
    {
        FreshMeasurement running = (await RunAsync([name], goal, cancel).ConfigureAwait(false))[0];
        Measurement measured = (await loop.AskAsync(_ => running.Conclude(name)).ConfigureAwait(false))();
        return await loop.ChangeAsync(state =>
        {
            if (state.Channels.Find(name) != running.Channel || running.IsOutdated)
            {
                throw NullRule.Refusal(name, "its null, its instrument or its setup changed meanwhile");
            }

            state.SetNull(running.Channel, NullRule.Take(measured, running.Budget(), state.Time.UtcNow));
        }).ConfigureAwait(false);
    }

    /// <summary>Gives measurements that are done their results, and stores those where the stand records.</summary>
    public async Task<IReadOnlyList<Measurement>> ConcludeAsync((string Name, FreshMeasurement Running)[] done, Goal goal, MeasurementLabel label)
    {
        Func<Measurement>[] results = await loop.AskAsync(_ => done.Select(one => one.Running.Conclude(one.Name)).ToArray()).ConfigureAwait(false);
        return [.. results.Select(result => result() with { Item = label.Item })];
    }

    // A device that lists no channels gets them when it answers.
    private async Task WaitForChannelsAsync(string[] channels, CancellationToken cancel) => await loop
        .Observe(state => state.Ticks.StartWith(ImmediateScheduler.Instance, 0).Select(_ => channels.Any(name => state.MayYetGive(name))))
        .FirstOrDefaultAsync(isAwaited => !isAwaited)
        .ToTask(cancel)
        .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

    private async Task<FreshMeasurement[]> RunAsync(string[] channels, Goal goal, CancellationToken cancel)
    {
        await WaitForChannelsAsync(channels, cancel).ConfigureAwait(false);
        FreshMeasurement[] running = await loop.AskAsync(state =>
        {
            Array.ForEach(channels, name => state.Channel(name));
            return channels.Select(name => state.Measure(name, goal)).ToArray();
        }).ConfigureAwait(false);
        try
        {
            await Task.WhenAll(running.Select(one => one.Done)).WaitAsync(cancel).ConfigureAwait(false);
        }
        finally
        {
            Array.ForEach(running, one => one.Dispose());
        }

        return running.All(one => one.Progress.IsDone) ? running : throw new OperationCanceledException("The stand was stopped.");
    }
}
