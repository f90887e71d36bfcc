using System.Text.Json;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Engine.Measuring;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Text;
using Instrument.Recording;

namespace Instrument.Engine.Procedures;

/// <summary>Carries a plan out, point by point. However it ends, the last thing that the source is sent is its safe state.</summary>
/// <param name="plan">The plan.</param>
/// <param name="store">Gets each point as it comes.</param>
/// <param name="person">Is asked and shown.</param>
public sealed class CalibrationRun(CalibrationPlan plan, MeasurementStore store, IOperator person)
{
    /// <summary>As far as it has come, also after <see cref="RunAsync"/> has thrown. Null until the devices have answered.</summary>
    public CalibrationRecord? Record { get; private set; }

    /// <summary>What is known of the source after the end; null if the plan has none.</summary>
    public SafeState? SafeState { get; private set; }

    /// <param name="header">Of a new calibration.</param>
    /// <param name="resumed">An unfinished one of the same plan, to go on with instead.</param>
    /// <param name="options">The clock and the log.</param>
    /// <param name="stop">Interrupts it; the points so far stay stored.</param>
    /// <exception cref="EquipmentException">A device or the disk failed.</exception>
    public async Task<CalibrationRecord> RunAsync(
        CalibrationHeader header, CalibrationRecord? resumed, StandOptions options, CancellationToken stop)
    {
        store.Prepare();
        int first = resumed?.Points.Count ?? 0;
        CalibrationBench bench = new(plan, plan.Steps[first], options);
        try
        {
            await bench.PrepareAsync(plan.Steps[first], stop).ConfigureAwait(false);
            bench.CheckTolerances();
            CheckSameItem(resumed, await bench.InstrumentsAsync().ConfigureAwait(false));
            Record = resumed ?? new(store.AddCalibration(header.Started, header.Item, Serialize(header)), header, []);
            long started = options.Time.GetTimestamp();
            for (int index = first; index < plan.Steps.Count; index++)
            {
                CalibrationPoint point = await TakeAsync(bench, index, stop).ConfigureAwait(false);
                CheckSameItem(Record, point.Instruments);
                store.AddPoint(Record.Id, index, Serialize(point));
                Record = Record with { Points = [.. Record.Points, point] };
                person.Show(Record, options.Time.GetElapsedTime(started) / (index + 1 - first) * (plan.Steps.Count - index - 1));
            }

            return Record;
        }
        finally
        {
            SafeState = await bench.EndAsync().ConfigureAwait(false);
        }
    }

    private static string Serialize<T>(T value) => JsonSerializer.Serialize(value, CalibrationJson.Stored);

    private static void CheckSameItem(CalibrationRecord? record, IReadOnlyList<UsedInstrument> now)
    {
        string? Identity(IEnumerable<UsedInstrument> used) => used.FirstOrDefault(one => one.Role == CalibrationBench.ItemRole)?.Identity;

        if (Identity(record?.Points.SelectMany(point => point.Instruments) ?? []) is { } before && Identity(now) is { } after
            && before != after)
        {
            throw new InputException(
                $"Calibration {record!.Id} is of '{before}', but '{after}' answers now. Connect the same instrument, or begin anew.");
        }
    }

    private async Task<CalibrationPoint> TakeAsync(CalibrationBench bench, int index, CancellationToken stop)
    {
        CalibrationStep step = plan.Steps[index];
        if (plan.NeedsSafeState(index))
        {
            await bench.SwitchOffAsync().ConfigureAwait(false);
        }

        if (step.Prompt is { } prompt)
        {
            await AskAsync($"{prompt} Then press Enter.", stop).ConfigureAwait(false);
        }

        await bench.PrepareAsync(step, stop).ConfigureAwait(false);
        PointReadings readings = await bench.MeasureAsync(step, cancel => TypedAsync(step, bench.Unit, cancel), stop).ConfigureAwait(false);
        CalibrationPoint point = new PointEvaluation(plan, step, readings).Evaluate(out Measurement? evaluated);
        return evaluated is null
            ? point
            : point with { Measurement = await bench.StoreAsync(evaluated, step, Record!, store).ConfigureAwait(false) };
    }

    private async Task<double> TypedAsync(CalibrationStep step, string? unit, CancellationToken cancel)
    {
        string question = $"At {Notation.Exact(step.Place.Set, plan.Unit)}, what does the item show{(unit is null ? "" : $", in {unit}")}?";
        for (string complaint = ""; ;)
        {
            try
            {
                return Quantity.Parse(await AskAsync(complaint + question, cancel).ConfigureAwait(false), "Not taken").ValueIn(unit);
            }
            catch (InputException wrong) when (wrong.Message.StartsWith("Not taken", StringComparison.Ordinal))
            {
                complaint = $"{wrong.Message} ";
            }
        }
    }

    private async Task<string> AskAsync(string question, CancellationToken cancel) =>
        await person.AskAsync(question, cancel).ConfigureAwait(false)
        ?? throw new InputException($"The plan asks \"{question}\", but standard input has ended. Run it where someone can answer.");
}
