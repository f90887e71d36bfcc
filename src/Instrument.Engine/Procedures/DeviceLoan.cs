using Instrument.Core;
using Instrument.Engine.Definitions;
using Instrument.Metrology.Formulas;

namespace Instrument.Engine.Procedures;

/// <summary>A running stand in two parts: what a calibration needs of it, and what can go on meanwhile.</summary>
/// <param name="Plan">The calibration, on the borrowed devices alone.</param>
/// <param name="Rest">The stand without them, and without the channels that are derived from theirs.</param>
public sealed record DeviceLoan(CalibrationPlan Plan, StandDefinition Rest)
{
    public static DeviceLoan Of(CalibrationPlan plan, StandDefinition running)
    {
        // Another file may have other names for the same ports.
        StandDefinition[] stands = [.. plan.Steps.Select(step => step.Stand).Distinct()];
        if (!stands.All(stand => stand.Devices.Select(Place).SequenceEqual(running.Devices.Select(Place))))
        {
            return new(plan, Only(running, _ => false));
        }

        HashSet<string?> used = UsedBy(plan, stands, running);
        Dictionary<StandDefinition, StandDefinition> parts = stands.ToDictionary(stand => stand, stand => Only(stand, used.Contains));
        return new(
            plan with { Steps = [.. plan.Steps.Select(step => step with { Stand = parts[step.Stand] })] },
            Only(running, device => !used.Contains(device)));
    }

    private static (string, string) Place(DeviceEntry entry) => (entry.Name, entry.Device.Port);

    private static HashSet<string?> UsedBy(CalibrationPlan plan, StandDefinition[] stands, StandDefinition running)
    {
        string?[] channels = [plan.Channel, plan.Reference, .. plan.Ambient];
        HashSet<string?> used =
        [
            plan.Source?.Device,
            .. channels.OfType<string>().SelectMany(channel => DevicesBehind(channel, stands[0])),

            // A section may set a device that it does not read, such as a scanner.
            .. stands.SelectMany(stand => stand.Devices.Where((entry, index) => !entry.IsCompatibleWith(running.Devices[index])))
                .Select(entry => entry.Name),
        ];
        StandDefinition[] all = [running, .. stands];
        while (all.SelectMany(stand => stand.Devices.Where(entry => !used.Contains(entry.Name)
            && stand.Devices.Any(other => used.Contains(other.Name) && AreTied(entry, other)))).FirstOrDefault() is { } tied)
        {
            used.Add(tied.Name);
        }

        return used;
    }

    /// <summary>They share a bus, or one is the other's cold junction.</summary>
    private static bool AreTied(DeviceEntry one, DeviceEntry other)
    {
        static bool Needs(DeviceEntry user, DeviceEntry giver) =>
            user.Channels.Any(channel => giver.Channels.Any(junction => junction.Name == channel.Scale?.ColdJunction));

        return (one.Device.Profile.NeedsPort && one.Device.Port == other.Device.Port) || Needs(one, other) || Needs(other, one);
    }

    private static IEnumerable<string> DevicesBehind(string name, StandDefinition stand) =>
        stand.Derived.FirstOrDefault(derived => derived.Channel.Name == name) is { } found
            ? new Formula(found.Formula, problem => new InputException(problem)).Names.SelectMany(input => DevicesBehind(input, stand))
            : DeviceEntry.OwnerOf(name, stand.Devices) is { } owner ? [owner.Name] : [];

    private static StandDefinition Only(StandDefinition stand, Func<string, bool> isKept) => stand with
    {
        Devices = [.. stand.Devices.Where(entry => isKept(entry.Name))],
        Derived = [.. stand.Derived.Where(derived => DevicesBehind(derived.Channel.Name, stand).All(isKept))],
        MayBeEmpty = true,
    };
}
