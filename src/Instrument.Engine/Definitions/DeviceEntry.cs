using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core.Readings;
using Instrument.Core.Stands;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;
using static System.FormattableString;

namespace Instrument.Engine.Definitions;

/// <summary>One device of a stand, with its channels.</summary>
/// <param name="Device">How to talk to it.</param>
public sealed record DeviceEntry(DeviceDefinition Device)
{
    public string Name => Device.Name;

    /// <summary>With none, every reading that the device gives becomes a channel.</summary>
    public IReadOnlyList<ChannelDefinition> Channels { get; init; } = [];

    /// <summary>Its calibration certificate.</summary>
    public CalibrationStatus? Certificate { get; init; }

    /// <summary>Errors of the device's own readings, which all its channels share.</summary>
    public IReadOnlyList<TypeBTerm> TypeB { get; init; } = [];

    /// <summary>Whether the profile's accuracy enters its channels' budgets.</summary>
    public bool UsesDataSheet { get; init; } = true;

    /// <summary>What channels that are not listed are like, but for their name and field.</summary>
    internal ChannelDefinition ChannelDefaults { get; init; } = new("");

    /// <summary>What a record says of it.</summary>
    public RecordedDevice Describe(string? identity, double? interval) =>
        new(Device.Profile.Name, Device.Profile.Title, Device.Port, identity, interval, Certificate, Device.Profile.Text);

    /// <summary>The device that lists a channel, or else one that may come to give it.</summary>
    internal static DeviceEntry? OwnerOf(string channel, IReadOnlyList<DeviceEntry> devices) =>
        devices.FirstOrDefault(device => device.Channels.Any(listed => listed.Name == channel))
        ?? devices.FirstOrDefault(device => device.MayGive(channel));

    /// <summary>Whether a channel of this name may appear once the device has said what it has.</summary>
    internal bool MayGive(string channel) =>
        Channels.Count == 0 && (channel == Name || channel.StartsWith($"{Name}.", StringComparison.Ordinal));

    /// <summary>Whether a running device can be left alone under this entry.</summary>
    internal bool IsCompatibleWith(DeviceEntry other) =>
        Device.Fingerprint == other.Device.Fingerprint
        && Device.Profile.Text == other.Device.Profile.Text
        && Device.Trace == other.Device.Trace;

    /// <summary>The listed channels, or else one for each that the device has, named after the device. Each has its field.</summary>
    internal List<ChannelDefinition> ChannelsFor(DeviceInfo? info)
    {
        IEnumerable<ChannelDefinition> channels = Channels.Count > 0 || info is null
            ? Channels
            : info.Channels.Select(own => ChannelDefaults with { Name = info.Channels.Count == 1 ? Name : $"{Name}.{own.Name}" });
        return [.. channels.Select((channel, index) => channel with { Field = channel.Field ?? $"{index + 1}" })];
    }

    internal Series SeriesOf(ChannelDefinition channel, string? deviceUnit) =>
        Series.Of(channel.Name, channel.UnitFor(deviceUnit), Name, $"{(Device with { Timeout = 0 }).Fingerprint}|{channel.Fingerprint}");

    internal ErrorModel ErrorsOf(ChannelDefinition channel, Accuracy? dataSheet)
    {
        Accuracy? accuracy = UsesDataSheet ? dataSheet : null;

        // Data sheets state their accuracy for a year.
        DateOnly? yearOn = accuracy is not null && Certificate?.Date is { Year: < 9999 } date ? date.AddYears(1) : null;
        return new()
        {
            Terms = [.. accuracy is null ? [] : new[] { DataSheetTerm(accuracy) }, .. TypeB, .. channel.TypeB],
            Device = Name,
            Scale = channel.Scale?.Text,
            UnmetCondition = accuracy?.UnmetCondition,
            Due = Certificate?.Due ?? yearOn,
        };
    }

    private TypeBTerm DataSheetTerm(Accuracy accuracy)
    {
        (double reading, double range) = (accuracy.PercentOfReading, accuracy.PercentOfRange);
        double divisor = 100 * (accuracy.CoverageFactor ?? Math.Sqrt(3));
        string distribution = accuracy.CoverageFactor is null ? "uniform" : "normal";
        string coverage = accuracy.CoverageFactor is { } k ? Invariant($", k = {k}") : "";
        return new(
            $"{Name}: data sheet", $"data sheet of {Name}", TypeBTerm.DataSheet, distribution, reading / divisor, range * accuracy.Range / divisor)
        {
            Note = Invariant($"±({reading} % of reading + {range} % of range {accuracy.Range}){coverage}; {accuracy.Source}"),
            BeforeScale = true,
        };
    }
}
