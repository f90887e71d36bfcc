using System.Globalization;
using Instrument.Acquisition;
using Instrument.Engine;
using Instrument.Engine.Measuring;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Verdicts;

DeviceDefinition bridge = DeviceDefinition.Create("cell", "bridge", port: null, DriverRegistry.Standard.With(new BridgeDriver()));
await using Stand stand = new StandBuilder("press")
    .AddDevice(new(bridge with { Interval = 0.01 }) { Channels = [new("strain") { Limits = new() { Low = 1.2, High = 1.3 } }] })
    .RecordTo("press-data")
    .Start();
using IDisposable journal = stand.Events.Subscribe(happened => Console.WriteLine($"{happened.Kind}: {happened.Text}"));
Console.WriteLine($"Culture: '{CultureInfo.CurrentCulture.Name}'");

Measurement measured = await stand["strain"].MeasureAsync(Goal.OfCount(100));
Console.WriteLine($"Stored as {measured.Id}: {measured}: {measured.Result.Conformity?.Verdict}");
return measured.Result.Conformity?.Verdict == Verdict.Pass ? 0 : 1;
