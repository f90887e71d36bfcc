using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Units;
using Instrument.Metrology.Settings;

namespace Instrument.Engine.Devices;

/// <summary>Finds which of a device's readings a channel takes, and what is doubtful about that.</summary>
internal static class FieldMap
{
    /// <returns>The field's place, from 0; null if the device has none such.</returns>
    public static int? Find(ChannelDefinition channel, DeviceInfo info, List<string> problems)
    {
        IReadOnlyList<DeviceChannel> own = info.Channels;
        int? found =
            NameOrNumber.FindNumber(channel.Field!, own.Count) ?? NameOrNumber.Find(channel.Field!, [.. own.Select(one => one.Name)]);
        if (found is not { } field)
        {
            string known = string.Join(", ", own.Take(30).Select((one, index) => $"{index + 1} ({one.Name})"));
            problems.Add($"The channel '{channel.Name}' takes the field '{channel.Field}', but the device gives only {known}.");
            return null;
        }

        (string label, string sent) = (own[field].Name, own[field].Unit);
        if (label != channel.Name && label != channel.Field && own.Any(other => other.Name == channel.Name))
        {
            problems.Add(
                $"The channel '{channel.Name}' takes the field that the device calls '{label}', not its '{channel.Name}'. "
                + "Name the one you mean with 'field'.");
        }

        if (channel is { Scale: null, Unit: { } named } && DifferByPrefix(named, sent))
        {
            problems.Add(
                $"The channel '{channel.Name}' is labelled {named}, but the device sends {sent}, and a label converts nothing. "
                + "Remove 'unit', or add a 'scale'.");
        }

        return field;
    }

    private static bool DifferByPrefix(string one, string other) =>
        (UnitTable.Split(one), UnitTable.Split(other)) is var (a, b) && a.Base == b.Base && a.Base.Length > 0 && a.Exponent != b.Exponent;
}
