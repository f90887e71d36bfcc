using System.Text.Json;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Evaluation.Measurements;
using Instrument.Metrology.Json;
using Instrument.Recording;
using Instrument.Statistics;

namespace Instrument.Evaluation.Comparing;

/// <summary>Compares two stored measurements by the results that they gave at the time.</summary>
public static class StoredComparison
{
    public static ChannelComparison Of(MeasurementStore store, long first, long second)
    {
        (Side a, Side b) = (Read(store.Find(first)), Read(store.Find(second)));
        if (first == second || a.Said.Unit != b.Said.Unit || a.Said.Interval!.P != b.Said.Interval!.P)
        {
            throw new InputException(first == second
                ? "--measurement: name two different ones."
                : $"Measurements {first} and {second} differ in their unit or coverage probability, so they cannot be compared.");
        }

        double p = a.Said.Interval.P;
        Comparison result = Comparison.Of(a.TypeA, b.TypeA, p) with { Flags = [.. a.Flags, .. b.Flags] };
        ChannelComparison compared = new(a.Stored.Channel, a.Said.Unit, a.Label, b.Label, p, result);
        return RecordComparer.WithTypeB(
            compared, a.Context.Budget.ToNode(), b.Context.Budget.ToNode(), a.Instruments.SequenceEqual(b.Instruments));
    }

    private static Side Read(StoredMeasurement stored)
    {
        MeasurementContext context = MeasurementList.ContextOf(stored) ?? throw new InputException($"Measurement {stored.Id} is damaged.");
        Said said = JsonSerializer.Deserialize<Said>(stored.Result, JsonStyle.Options)!;
        return stored.Voided is { } voided ? throw new InputException($"Measurement {stored.Id} was voided: {voided.Reason}")
            : said is { Mean: not null, Interval: not null } ? new(stored, context, said)
            : throw new InputException($"Measurement {stored.Id} has no uncertainty, so it cannot be compared.");
    }

    private sealed record Said(string? Unit, double? Mean, Interval? Interval, IReadOnlyList<Flag> Flags);

    private sealed record Side(StoredMeasurement Stored, MeasurementContext Context, Said Said)
    {
        public string Label => Stored.Item is null ? $"#{Stored.Id}" : $"{Stored.Item} (#{Stored.Id})";

        public Estimate TypeA => new(Said.Mean!.Value, Said.Interval!.U, Said.Interval.K, Said.Interval.Nu);

        public IEnumerable<Flag> Flags =>
            Said.Flags.Where(flag => flag.Code != "methods-disagree").Select(flag => flag with { Text = $"{Label}: {flag.Text}" });

        public IEnumerable<(string, string, string?)> Instruments =>
            Context.Devices.Select(device => (device.Key, device.Value.Port, device.Value.Identity)).Order();
    }
}
