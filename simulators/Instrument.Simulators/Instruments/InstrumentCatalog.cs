using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Simulators.Instruments.Balances;
using Instrument.Simulators.Instruments.Converters;
using Instrument.Simulators.Instruments.Gpib;
using Instrument.Simulators.Instruments.Meters;
using Instrument.Simulators.Instruments.Sources;

namespace Instrument.Simulators.Instruments;

/// <summary>Chooses the simulator that a profile names, or makes a plain one from a line or SCPI profile.</summary>
public static class InstrumentCatalog
{
    public static readonly IReadOnlyCollection<string> Keys = ["model", "line", "identity", "answers"];

    private static readonly Dictionary<string, Func<Order, SimulatedInstrument>> Models = new()
    {
        ["adc-stream"] = order => new AdcStream(order.Profile.Required("fields").Items()[^1]["count"]?.Integer(1, 1024) ?? 1),
        ["keysight-34401a"] = order => new Keysight34401A(order.IsGpib),
        ["keysight-34461a"] = _ => new Truevolt("34461A", memory: 10_000, hasTimer: false),
        ["keysight-34465a"] = _ => new Truevolt("34465A", memory: 50_000, hasTimer: true),
        ["keysight-34970a"] = _ => new Keysight34970A(),
        ["keithley-2000"] = _ => new Keithley2000(),
        ["keithley-dmm6500"] = _ => new KeithleyDmm6500(),
        ["fluke-45"] = _ => new FlukeMeter("45", echoes: true, [2.5, 5, 20]),
        ["fluke-8808a"] = _ => new FlukeMeter("8808A", echoes: false, [2.5, 20, 100]),
        ["hp-3478a"] = _ => new Hp3478A(),
        ["dataq"] = order => new DataqConverter(order.Profile.Required("model").Text()),
        ["waveshare-8ch"] = order => new WaveshareModule(order.Addresses, order.IsNetwork && order.Profile["framing"]?.Text() != "rtu"),
        ["mt-sics"] = _ => new MettlerBalance(),
        ["and-balance"] = _ => new AndBalance(),
        ["kern-ew"] = _ => new KernBalance(),
        ["sartorius-sbi"] = _ => new SartoriusBalance(),
        ["ut61e"] = _ => new Ut61e(),
    };

    public static SimulatedInstrument Create(YamlValue profile, SimulatorOptions options, bool isNetwork, bool carriesMessages = false)
    {
        string protocol = profile.Required("protocol").Text().ToLowerInvariant();
        IReadOnlyList<int> addresses = options.Addresses.Count == 0 && profile["address"] is { } address
            ? [address.Integer(0, 255)]
            : options.Addresses;
        if (carriesMessages && (addresses.Count > 0 || !protocol.StartsWith("scpi", StringComparison.Ordinal)))
        {
            throw new InputException("VXI-11 and HiSLIP can simulate only a SCPI instrument without an address.");
        }

        Order order = new(profile, addresses, isNetwork, IsGpib: addresses.Count > 0 || carriesMessages);
        int channels = Math.Max(1, options.Replay?.Columns ?? options.Signals.Count);
        if (addresses.Count == 0 || protocol == "modbus")
        {
            return Make(order, protocol, channels);
        }

        return Make(order, protocol, channels) is (ScpiMeter and not MemoryMeter) or Hp3478A or PlainMeter or BenchSource
            ? new PrologixAdapter(addresses.Distinct().ToDictionary(each => each, _ => Make(order, protocol, channels)))
            : throw new InputException("--address: this simulator cannot sit on a bus.");
    }

    private static SimulatedInstrument Make(Order order, string protocol, int channels)
    {
        YamlValue profile = order.Profile;
        if (profile["simulator"]?.AllowKeys(Keys)["model"]?.Choice([.. Models.Keys, .. SourceModel.All.Keys]) is { } model)
        {
            return Models.TryGetValue(model, out var make)
                ? make(order)
                : new BenchSource(SourceModel.All[model], order.IsGpib);
        }

        return protocol switch
        {
            "lines" => new LineStream(profile, channels),
            "frames" => new FrameStream(profile),
            "modbus" => new PlainModbusUnit(profile, order.Addresses, order.IsNetwork && profile["framing"]?.Text() != "rtu"),
            "es51922" => new Ut61e(),
            _ when HandheldMeter.Chips.Contains(protocol) => new HandheldMeter(protocol),
            "scpi" when profile["outputs"] is not null => new BenchSource(SourceModel.Of(profile), order.IsGpib),
            "scpi" => new PlainMeter(profile, channels),
            _ => throw profile.Required("protocol")
                .Error("a profile of this protocol can be simulated on a port only if it names a simulator model."),
        };
    }

    private sealed record Order(YamlValue Profile, IReadOnlyList<int> Addresses, bool IsNetwork, bool IsGpib);
}
