using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using System.Text.Json;
using Instrument.Core.Json;
using Instrument.Core.Stands;
using Instrument.Engine.Measuring;
using Instrument.Engine.Snapshots;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Json;
using Instrument.Metrology.Results;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Engine;

/// <summary>Takes fresh measurements through their steps, each on the thread where it belongs.</summary>
internal sealed class StandMeasuring(StandLoop loop, Action<string, string>? progress = null)
{
    public async Task<IReadOnlyList<Measurement>> MeasureAsync(
        string[] channels, Goal goal, MeasurementLabel label, CancellationToken cancel)
    {
        FreshMeasurement[] running = await RunAsync(channels, goal, cancel).ConfigureAwait(false);
        return await ConcludeAsync([.. running.Select(one => (one.Channel.Name, one))], goal, label, null).ConfigureAwait(false);
    }

    /// <summary>
    /// Stores nothing. With <paramref name="firstLeads"/>, the others cover just the time that the first takes to its goal.
    /// </summary>
    public async Task<IReadOnlyDictionary<string, Measurement>> MeasureTogetherAsync(
        string[] channels, Goal goal, bool firstLeads, CancellationToken cancel)
    {
        FreshMeasurement[] running = await RunAsync(channels, goal, cancel, firstLeads).ConfigureAwait(false);
        Func<Measurement>[] results =
            await loop.AskAsync(_ => running.Select(one => one.Conclude(one.Channel.Name)).ToArray()).ConfigureAwait(false);
        Measurement[] measured = [.. results.Select(result => result())];
        return measured.Select((one, index) => firstLeads && index > 0 ? Within(one, measured[0].Result) : one)
            .ToDictionary(one => one.Result.Name);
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

    /// <summary>Gives measurements that are done their results, and stores those in a folder, by default where the stand records.</summary>
    public async Task<IReadOnlyList<Measurement>> ConcludeAsync(
        (string Name, FreshMeasurement Running)[] done, Goal goal, MeasurementLabel label, string? folder)
    {
        (Func<Measurement> Finish, MeasurementContext Context)[] concluded = await loop.AskAsync(state =>
        {
            folder ??= state.Plan.Definition.Recording.Folder;
            return done.Select(one => (one.Running.Conclude(one.Name), ContextOf(one.Name, one.Running, goal, state))).ToArray();
        }).ConfigureAwait(false);
        Measurement[] measured = [.. concluded.Select(one => one.Finish() with { Item = label.Item ?? one.Context.Stand.DeviceUnderTest })];
        if (folder is null)
        {
            return measured;
        }

        long[] ids = new MeasurementStore(folder).Add(
            [.. measured.Zip(concluded, (one, ended) => (ToStore(one, ended.Context, label, loop.UtcNow), one.Readings))]);
        return [.. measured.Zip(ids, (one, id) => one with { Id = id })];
    }

    private static MeasurementContext ContextOf(string name, FreshMeasurement running, Goal goal, StandState state) => new(
        ProgramVersion.Current,
        state.Plan.Definition.Details,
        state.Devices.Where(device => running.Channel.Devices.Contains(device.Entry.Name))
            .ToDictionary(device => device.Entry.Name, device => device.Described),
        goal,
        running.Progress.Limits,
        running.Channel.Definition.Analysis.Values.ToDictionary(pair => pair.Name, pair => pair.Text),
        BudgetJson.From(running.Budget() with { Name = name }));

    public static StoredMeasurement ToStore(Measurement measured, MeasurementContext context, MeasurementLabel label, DateTimeOffset now) =>
        new(
        now,
        measured.Result.Name,
        JsonSerializer.Serialize(measured.ToJson(), JsonStyle.Options),
        JsonSerializer.Serialize(context with { Since = measured.Result.Since, Statement = measured.Result.ToString() }, JsonStyle.Options))
        {
            Item = measured.Item,
            Operator = label.Operator ?? context.Stand.Operator,
            Note = label.Note,
            Verdict = measured.Result.Conformity?.Verdict.Word(),
        };

    // Only its analysis is renewed, which is all that a companion is asked for.
    private static Measurement Within(Measurement measured, MeasurementResult span)
    {
        int SlotAt(
            DateTimeOffset? time,
            int otherwise) => (time - measured.Result.Since)?.TotalSeconds / measured.Result.SampleInterval is { } slot
            ? (int)Math.Clamp(Math.Round(slot), 0, measured.Readings.Length - 1)
            : otherwise;

        if (measured.Readings.IsEmpty)
        {
            return measured;
        }

        ReadOnlyMemory<double> readings = measured.Readings[SlotAt(span.Since, 0)..(SlotAt(span.Until, measured.Readings.Length - 1) + 1)];
        Analysis analysis = Analyzer.Analyze(readings.Span, measured.Options);
        return measured with { Readings = readings, Result = new(measured.Result.Name, measured.Result.Unit, analysis) };
    }

    // A device that lists no channels gets them when it answers.
    private async Task WaitForChannelsAsync(string[] channels, CancellationToken cancel) => await loop
        .Observe(state => state.Ticks.StartWith(ImmediateScheduler.Instance, 0).Select(_ => channels.Any(name => state.MayYetGive(name))))
        .FirstOrDefaultAsync(isAwaited => !isAwaited)
        .ToTask(cancel)
        .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);

    private async Task<FreshMeasurement[]> RunAsync(string[] channels, Goal goal, CancellationToken cancel, bool firstLeads = false)
    {
        await WaitForChannelsAsync(channels, cancel).ConfigureAwait(false);
        FreshMeasurement[] running = await loop.AskAsync(state =>
        {
            Array.ForEach(channels, name => state.Channel(name));

            // They share the room for readings.
            int maxKept = Math.Min(FreshMeasurement.DefaultMaxKept, 4 * FreshMeasurement.DefaultMaxKept / Math.Max(1, channels.Length));
            return channels.Select((name, index) => state.Measure(name, firstLeads && index > 0 ? new() : goal, maxKept)).ToArray();
        }).ConfigureAwait(false);
        foreach ((string name, FreshMeasurement one) in channels.Zip(running))
        {
            one.Watcher = progress is null ? null : text => progress(name, text);
        }

        try
        {
            if (firstLeads)
            {
                await running[0].Done.WaitAsync(cancel).ConfigureAwait(false);
                loop.Post(_ => Array.ForEach(running, one => one.Interrupt()));
            }

            await Task.WhenAll(running.Select(one => one.Done)).WaitAsync(cancel).ConfigureAwait(false);
        }
        finally
        {
            Array.ForEach(running, one => one.Dispose());
        }

        return running.Take(firstLeads ? 1 : running.Length).All(one => one.Progress.IsDone)
            ? running
            : throw new OperationCanceledException("The stand was stopped.");
    }
}
