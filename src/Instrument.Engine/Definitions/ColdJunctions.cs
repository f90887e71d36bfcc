using Instrument.Core;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Scales;
using Instrument.Metrology.Settings;

namespace Instrument.Engine.Definitions;

/// <summary>Checks the channels that thermocouples take their cold junction from, and carries their errors over.</summary>
internal static class ColdJunctions
{
    public static StandDefinition Join(StandDefinition stand) => stand with
    {
        Devices = [.. stand.Devices.Select((device, d) => device with
        {
            Channels =
                [.. device.Channels.Select((channel, c) => Join(channel, stand, ["devices", d, "channels", c, "scale", "coldJunction"]))],
        })],
    };

    private static ChannelDefinition Join(ChannelDefinition channel, StandDefinition stand, object[] path)
    {
        if (channel.Scale is not { ColdJunction: { } name } scale)
        {
            return channel;
        }

        IEnumerable<ChannelDefinition> listed = stand.Devices.SelectMany(device => device.Channels);
        ChannelDefinition junction = listed.FirstOrDefault(other => other.Name == name)
            ?? throw new DefinitionException(
                $"no device lists a channel '{name}'. {Spelling.Hint(name, listed.Select(other => other.Name))}", path);
        if (junction.Scale?.ColdJunction is not null)
        {
            throw new DefinitionException($"'{name}' needs a cold junction itself. Name another sensor.", path);
        }

        if (!IsCelsius(junction.UnitFor(DeviceEntry.OwnerOf(name, stand.Devices)!.Device.Profile.Unit)))
        {
            throw new DefinitionException($"'{name}' is not in °C. Give it a 'scale' that is, or 'unit: °C'.", path);
        }

        // An error of the junction's temperature is one of the thermocouple's voltage.
        IEnumerable<TypeBTerm> terms = junction.TypeB.Concat(junction.Scale?.ErrorsFor(Scaling.UsualJunction, name).Select(TypeBTerm.Of)
            ?? []).Select(term => term with
            {
                Name = $"cold junction: {term.Name}",
                Gain = 0,
                Offset = term.UAt(Scaling.UsualJunction) * scale.JunctionSensitivity,
                BeforeScale = true,
            });
        return channel with { TypeB = [.. channel.TypeB.UnionBy(terms, term => term.Source)] };
    }

    private static bool IsCelsius(string? unit) => unit is not null && Core.Units.UnitTable.Symbol(unit) is "°C" or "C";
}
