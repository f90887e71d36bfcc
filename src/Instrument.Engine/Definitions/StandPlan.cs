using Instrument.Acquisition;
using Instrument.Acquisition.Profiles;
using Instrument.Core.Yaml;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Settings;

namespace Instrument.Engine.Definitions;

/// <summary>A definition that has been checked as a whole, so that applying it cannot stop half way.</summary>
/// <param name="Definition">As it was given.</param>
/// <param name="Derived">Each after those that it uses.</param>
internal sealed record StandPlan(StandDefinition Definition, IReadOnlyList<DerivedPlan> Derived)
{
    public const string NameRule = "a name has 1 to 100 characters on one line, with no space at either end.";

    public IReadOnlyList<DeviceEntry> Devices => Definition.Devices;

    /// <summary>The channels that are known before any device has answered.</summary>
    public IEnumerable<ChannelDefinition> Listed =>
        Devices.SelectMany(device => device.Channels).Concat(Derived.Select(derived => derived.Channel));

    public static StandPlan From(StandDefinition stand)
    {
        if (stand.Devices.Count == 0 && !stand.MayBeEmpty)
        {
            throw new DefinitionException("the list is empty. Add a device with its 'profile' and 'port'.", "devices");
        }

        if (stand.Refresh <= TimeSpan.Zero)
        {
            throw new DefinitionException("must be above zero.", "refresh");
        }

        HashSet<string> names = [];
        foreach ((int index, DeviceEntry entry) in stand.Devices.Index())
        {
            CheckDevice(entry, [.. stand.Devices.Take(index)]);
            foreach ((int place, ChannelDefinition channel) in entry.Channels.Index())
            {
                object[] path = ["devices", index, "channels", place];
                if (!names.Add(channel.Name))
                {
                    throw new DefinitionException($"another channel is already named '{channel.Name}'. Give each its own name.", path);
                }

                CheckChannel(channel, path);
            }
        }

        stand = ColdJunctions.Join(stand);
        List<DerivedPlan> planned = new DerivedPlanner(stand).Plan();
        planned.ForEach(derived => CheckChannel(derived.Channel, ["derived", derived.Name]));
        return new(stand, planned);
    }

    public StandErrorModels ErrorModels() => new([.. Listed.Select(channel => channel.Name)], ErrorsOf);

    private static void CheckDevice(DeviceEntry entry, DeviceEntry[] earlier)
    {
        if (earlier.Any(other => other.Name == entry.Name))
        {
            throw new DefinitionException(
                $"another device is already named '{entry.Name}'. Give each its own 'name'.", "devices", earlier.Length);
        }

        if (Array.Find(earlier, other => Collide(other.Device, entry.Device)) is { } sharing)
        {
            throw new DefinitionException(
                $"'{sharing.Name}' is on {entry.Device.Port} too. Devices can share a port only on a bus, each with its own 'address'.",
                "devices", earlier.Length, "port");
        }
    }

    private static bool Collide(DeviceDefinition one, DeviceDefinition other) =>
        one.Profile.NeedsPort && one.Port == other.Port && (one.Address is null || other.Address is null || one.Address == other.Address);

    private static void CheckChannel(ChannelDefinition channel, object[] path)
    {
        if (!YamlScalars.IsName(channel.Name))
        {
            throw new DefinitionException(NameRule, [.. path, "name"]);
        }

        if (channel.Window is < ChannelDefinition.MinWindow or > ChannelDefinition.MaxWindow)
        {
            throw new DefinitionException(
                $"must be from {ChannelDefinition.MinWindow} to {ChannelDefinition.MaxWindow}.", [.. path, "window"]);
        }

        if (channel.Limits.Validate() is (string key, string problem))
        {
            throw new DefinitionException(problem, [.. path, "limits", key]);
        }
    }

    private ChannelErrors? ErrorsOf(string name)
    {
        if (Derived.FirstOrDefault(derived => derived.Name == name) is { } plan)
        {
            return new(plan.Errors, plan.Channel.Unit, null);
        }

        if (DeviceEntry.OwnerOf(name, Devices) is not { } owner)
        {
            return null;
        }

        ChannelDefinition channel = owner.Channels.FirstOrDefault(listed => listed.Name == name) ?? new(name);
        Profile profile = owner.Device.Profile;
        return new(owner.ErrorsOf(channel, profile.Accuracy), channel.UnitFor(profile.Unit), channel.Scale is null ? profile.Unit : null);
    }
}
