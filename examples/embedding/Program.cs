using System.Globalization;
using System.Reactive.Linq;
using Instrument.Acquisition;
using Instrument.Core.Readings;
using Instrument.Engine;
using Instrument.Engine.Measuring;
using Instrument.Engine.StandFiles;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Verdicts;
using Instrument.Simulators;

// A test program with a stand inside. StandFile.Load reads the same from a file, and StandBuilder makes it in code.
const string Yaml = """
    devices:
      - profile: simulator
        settings: { rate: 500 }
        signals: [mean=2.5 ar=0.001:0.8]
        channels: [{ name: vref, unit: V, typeB: { uniform: 0.0005 }, limits: { low: 2.49, high: 2.51 } }]
    derived:
      power: { formula: vref^2 / 50.5, unit: W, limits: { high: 0.1 } }
    recording: { enabled: false }
    """;
await using Stand stand = Stand.Start(StandFile.Parse(Yaml, "stand.yaml", DriverRegistry.Standard.With(new SimulatorDriver())));
Console.WriteLine($"Culture: '{CultureInfo.CurrentCulture.Name}'");

ReadingBlock block = await stand["vref"].Readings.OfType<ReadingBlock>().FirstAsync();
Console.WriteLine($"The first reading seen: {block.Values.Span[0]:F3}");

var alarm = await stand.Alarms.FirstAsync(change => change.IsRaised);
Console.WriteLine($"Alarm on {alarm.Alarm.Channel}: {alarm.Alarm.Text}");

var live = await stand["vref"].Results.FirstAsync(channel => channel.Window.N >= 200);
Console.WriteLine($"Live: {live.Window}");

Measurement measured = await stand["vref"].MeasureAsync(Goal.OfCount(500), new MeasurementLabel(Item: "SN-013"));
Console.WriteLine($"{measured.Item}: {measured}: {measured.Result.Conformity?.Verdict}");
return measured.Result.Conformity?.Verdict == Verdict.Pass ? 0 : 1;
