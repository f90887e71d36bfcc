using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Service.Budgets;
using Instrument.Service.Configuration;
using Instrument.Service.Formulas;

namespace Instrument.Service.Derived;

/// <summary>Reads the derived channels and constants of a stand file, and checks how they build on each other.</summary>
internal sealed class DerivedSection(YamlValue stand, IReadOnlyList<DeviceEntry> devices)
{
    private const int MostLevels = DerivedDefinition.MostLevels;
    private const int MostUses = 1000;

    private readonly YamlValue[] _entries = [.. stand["derived"]?.Entries() ?? []];
    private readonly YamlValue[] _constants = [.. stand["constants"]?.Entries() ?? []];
    private readonly OrderedDictionary<string, (DerivedDefinition Definition, int Levels, int Uses)> _read = [];

    public List<DerivedDefinition> Read()
    {
        HashSet<string> names = [];
        foreach (YamlValue entry in _constants.Concat(_entries))
        {
            if (!StandValues.IsName(entry.Key))
            {
                throw entry.Error("a name has 1 to 100 characters on one line, with no space at either end.");
            }

            if (!names.Add(entry.Key) || Owner(entry.Key) is not null)
            {
                throw entry.Error("a channel or a constant has this name already. Give each its own.");
            }
        }

        Array.ForEach(_constants, constant => StatedValue.Read(constant));
        Array.ForEach(_entries, entry => Resolve(entry, []));
        return [.. _read.Values.Select(one => one.Definition)];
    }

    private DeviceEntry? Owner(string channel) => DeviceEntry.OwnerOf(channel, devices);

    // A device that lists no channels may turn out to give any DEVICE.CHANNEL.
    private string[] KnownNames(Formula formula) =>
    [
        .. devices.SelectMany(device => device.Channels).Select(channel => channel.Name),
        .. _entries.Concat(_constants).Select(other => other.Key),
        .. devices.Where(device => device.Channels.Count == 0).Select(device => device.Name),
        .. formula.Names.Where(name => devices.Any(device => device.MayGive(name))),
    ];

    private void Resolve(YamlValue entry, string[] path)
    {
        if (_read.ContainsKey(entry.Key))
        {
            return;
        }

        YamlValue text = entry.IsMap ? entry.AllowKeys(DerivedDefinition.Keys).Required("formula") : entry;
        Formula formula = path.Contains(entry.Key) ? throw entry.Error($"derived channels form a cycle: {string.Join(" → ", path.SkipWhile(name => name != entry.Key).Append(entry.Key))}. Break it.")
            : path.Length >= MostLevels ? throw TooDeep(entry)
            : new(text.Text(), text.Error);
        formula.RequireNames(KnownNames(formula));
        foreach (YamlValue used in _entries.Where(other => formula.Names.Contains(other.Key)))
        {
            Resolve(used, [.. path, entry.Key]);
        }

        StatedValue[] constants = [.. _constants.Where(constant => formula.Names.Contains(constant.Key)).Select(StatedValue.Read)];
        string[] inputs = [.. formula.Names.Except(constants.Select(constant => constant.Name))];
        string clock = ClockOf(entry, inputs.Length > 0 ? inputs : throw text.Error("the formula uses no channel. Put a fixed value under 'constants'."));
        (int Levels, int Uses)[] below = [.. inputs.Select(input => _read.TryGetValue(input, out var derived) ? (derived.Levels, derived.Uses) : (0, 0))];
        (int levels, int uses) = (1 + below.Max(one => one.Levels), below.Sum(one => 1 + one.Uses));
        _read[entry.Key] = levels <= MostLevels && uses <= MostUses ? (Define(entry, formula, constants, clock), levels, uses) : throw TooDeep(entry);
    }

    private static InputException TooDeep(YamlValue entry) =>
        entry.Error($"derived channels may build on each other {MostLevels} levels deep, and on {MostUses} uses of channels in all. Use fewer.");

    private string DeviceOf(string channel) => _read.TryGetValue(channel, out var derived) ? derived.Definition.Device : Owner(channel)!.Name;

    private string ClockOf(YamlValue entry, string[] inputs)
    {
        if (entry.IsMap && entry["align"] is { } align)
        {
            return inputs.Contains(align.Text()) ? align.Text() : throw align.Error($"'{align.Text()}' is not a channel of the formula. {Spelling.Hint(align.Text(), inputs)}");
        }

        return Array.Find(inputs, input => DeviceOf(input) != DeviceOf(inputs[0])) is { } other
            ? throw entry.Error(
                $"'{inputs[0]}' and '{other}' come from different devices, so their readings are not simultaneous. " +
                $"To pair each reading of one with the other's nearest in time, write {{ formula: ..., align: {inputs[0]} }}.")
            : inputs[0];
    }

    private DerivedDefinition Define(YamlValue entry, Formula formula, StatedValue[] constants, string clock)
    {
        int window = (_read.TryGetValue(clock, out var derived) ? derived.Definition.Channel : Owner(clock)!.Channels.FirstOrDefault(listed => listed.Name == clock))?.Window
            ?? ChannelDefinition.DefaultWindow;
        ChannelDefinition channel = new(entry.Key, $"{formula.Text}|{clock}|{string.Join(' ', constants.Select(constant => $"{constant.Name}={constant.Value}"))}") { Window = window };
        channel = entry.IsMap ? channel.With(entry) : channel;
        return new(channel, new ErrorModel { Terms = channel.TypeB, Formula = formula.Text, Constants = constants }, clock, DeviceOf(clock));
    }
}
