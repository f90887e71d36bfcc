using Instrument.Core;
using Instrument.Core.Units;
using Instrument.Service.Configuration;
using Instrument.Service.Records;
using Instrument.Service.Results;

namespace Instrument.Service.Budgets;

/// <summary>Gives stored channels type B terms that they did not bring along.</summary>
internal static class StoredBudgets
{
    /// <summary>Each channel takes the terms of the stand's channel of its name, in place of any recorded. Its readings count as scaled already.</summary>
    public static StoredReadings WithStand(StoredReadings stored, StandDefinition stand)
    {
        if (stored.Channels.All(channel => ModelOf(stand, channel.Name) is null))
        {
            IEnumerable<string> names = stand.Devices.SelectMany(device => device.Channels.Select(channel => channel.Name).DefaultIfEmpty(device.Name)).Concat(stand.Derived.Select(derived => derived.Name));
            throw new InputException($"--stand: the stand has no channel named like a column, such as '{stored.Channels[0].Name}'. {Spelling.Hint(stored.Channels[0].Name, names)}");
        }

        if (stored.Channels.FirstOrDefault(channel => UnitTable.DifferInPrefix(channel.Unit, UnitOf(stand, channel.Name))) is { } other)
        {
            throw new InputException($"--stand: '{other.Name}' is in {other.Unit} here, but the stand's terms are for readings in {UnitOf(stand, other.Name)}. Give its terms with --type-b.");
        }

        Dictionary<string, double> means = [];
        double Mean(string name) => means.TryGetValue(name, out double mean) ? mean
            : means[name] = stored.Channels.FirstOrDefault(channel => channel.Name == name)?.Analyze(new AnalysisSettings()).Mean ?? double.NaN;

        Measurand Restated(string name, Measurand? recorded, double value)
        {
            ErrorModel model = ModelOf(stand, name) ?? recorded?.Model ?? new();
            return new(name, model, recorded?.Zero, value, [.. model.Inputs.Select(input => recorded?.Inputs.FirstOrDefault(known => known.Name == input) is { } known
                ? Restated(input, known, known.Value)
                : Restated(input, null, Mean(input)))]);
        }

        return stored with { Channels = [.. stored.Channels.Select(channel => channel with { Measurand = Restated(channel.Name, channel.Measurand, double.NaN) })] };
    }

    /// <summary>Adds terms to every channel, and may take the data sheets' away.</summary>
    public static StoredReadings WithTerms(StoredReadings stored, IReadOnlyList<TypeBTerm> terms, bool keepDataSheet)
    {
        Measurand Edited(Measurand one, IReadOnlyList<TypeBTerm> more) => one with { Model = one.Model.With(more, keepDataSheet), Inputs = [.. one.Inputs.Select(input => Edited(input, []))] };
        return stored with { Channels = [.. stored.Channels.Select(channel => channel with { Measurand = Edited(channel.Measurand ?? new(channel.Name, new()), terms) })] };
    }

    private static string? UnitOf(StandDefinition stand, string name) =>
        stand.Derived.Select(derived => derived.Channel).Concat(stand.Devices.SelectMany(device => device.Channels)).FirstOrDefault(channel => channel.Name == name) switch
        {
            { Unit: { } stated } => stated,
            { Scale: { } scale } => scale.Unit,
            _ => DeviceEntry.OwnerOf(name, stand.Devices)?.Device.Profile.Unit,
        };

    private static ErrorModel? ModelOf(StandDefinition stand, string name) => stand.Derived.FirstOrDefault(derived => derived.Name == name)?.Errors
        ?? (DeviceEntry.OwnerOf(name, stand.Devices) is { } entry
            ? ErrorModel.Of(entry, entry.Channels.FirstOrDefault(channel => channel.Name == name) ?? new(name, ""), entry.Device.Profile.Accuracy)
            : null);
}
