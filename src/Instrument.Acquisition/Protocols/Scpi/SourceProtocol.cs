using System.Text.RegularExpressions;
using Instrument.Acquisition.Devices;
using Instrument.Acquisition.Drivers;
using Instrument.Core.Yaml;

namespace Instrument.Acquisition.Protocols.Scpi;

/// <summary>A calibrator or supply that takes text commands. With a <c>query</c> it is also polled, as a meter is.</summary>
internal sealed class SourceProtocol : IDeviceFactory, IProbe
{
    public static readonly IReadOnlyCollection<string> Keys = ["outputs", "enable", "safe", "state", "verify"];

    private readonly PolledProtocol? _meter;

    private SourceProtocol(YamlValue profile)
    {
        Dialect = new Dialect(profile);
        _meter = profile["query"] is null ? null : new PolledProtocol(profile);
        YamlValue[] outputs = [.. profile.Required("outputs").Entries()];
        Source = new SourceDescription([.. outputs.Select(ReadOutput)])
        {
            StartCommands = Dialect.Start,
            EnableCommands = profile["enable"].Commands(),
            SafeCommands = profile.Required("safe").Commands(),
        };
        if (outputs.Length == 0 || Source.SafeCommands.Count == 0)
        {
            throw profile.Required(outputs.Length == 0 ? "outputs" : "safe")
                .Error("a source needs an output, and a command that makes it safe.");
        }

        ReadBacks = outputs.Where(output => output["get"] is not null).ToDictionary(output => output.Key, output => new ReadBack(
            output.Required("get").Text(), output["reply"]?.Pattern(), output["resolution"]?.Positive() ?? 0));
        Conditions = Dialect.ReadRequirements(profile["verify"]);
        if (profile["state"]?.AllowKeys("query", "enabled", "disabled") is { } state)
        {
            State = new StateQuery(
                state.Required("query").Text(), state.Required("enabled").Pattern(), state.Required("disabled").Pattern());
        }
    }

    public SourceDescription Source { get; }

    public Dialect Dialect { get; }

    public IReadOnlyDictionary<string, ReadBack> ReadBacks { get; }

    /// <summary>What must hold while the output is on, such as that no current limit has been reached.</summary>
    public IReadOnlyList<Dialect.Requirement> Conditions { get; }

    public StateQuery? State { get; }

    public byte[]? ProbeQuery => Dialect.ProbeQuery;

    public static IDeviceFactory OrMeter(YamlValue profile) =>
        Keys.Any(key => profile[key] is not null) ? new SourceProtocol(profile) : new PolledProtocol(profile);

    public bool Recognises(ReadOnlySpan<byte> heard) => Dialect.Recognises(heard);

    public string? Validate(DeviceSettings device) => DeviceChecks.GpibAddress(device);

    public IDeviceConnection Open(DeviceContext context)
    {
        InstrumentSetup setup = new(context, Dialect, Source.SafeCommands);
        setup.TakeOver();
        setup.Start();
        SourceConnection connection = new(this, context, setup, _meter?.Poll(context, setup));
        connection.Begin();
        return connection;
    }

    private static SourceOutput ReadOutput(YamlValue entry)
    {
        entry.AllowKeys("unit", "set", "get", "reply", "resolution", "min", "max", "accuracy");
        SourceOutput output = new(entry.Key, entry["unit"]?.Text() ?? "", entry.Required("min").Number(), entry.Required("max").Number())
        {
            SetCommands = entry.Required("set").Commands(),
            Accuracies = entry["accuracy"] is { } table ? ReadAccuracies(table) : [],
        };
        if (!output.TakesValue)
        {
            throw entry.Required("set").Error("write {value}, or {value:0.000} for fixed digits, where the number goes.");
        }

        return output.Min < output.Max ? output : throw entry.Error("min must be below max.");
    }

    private static Accuracy[] ReadAccuracies(YamlValue table)
    {
        table.AllowKeys("source", "coverage", "ranges");
        return table.AccuracyRows(unmetCondition: null);
    }

    /// <summary>The query for a set point, the form of its reply if that is more than a number, and the step of the setting.</summary>
    internal sealed record ReadBack(string Query, Regex? Reply, double Resolution);

    internal sealed record StateQuery(string Query, Regex Enabled, Regex Disabled);
}
