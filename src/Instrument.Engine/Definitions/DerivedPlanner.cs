using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Formulas;
using Instrument.Metrology.Settings;
using static System.FormattableString;

namespace Instrument.Engine.Definitions;

/// <summary>A derived channel with its place among the others.</summary>
/// <param name="Channel">What it has like any other channel.</param>
/// <param name="Errors">Its formula, constants and own type B terms.</param>
/// <param name="Clock">The input at whose readings it is worked out.</param>
/// <param name="Device">The device whose clock that is.</param>
internal sealed record DerivedPlan(ChannelDefinition Channel, ErrorModel Errors, string Clock, string Device)
{
    public string Name => Channel.Name;
}

/// <summary>Checks how derived channels build on each other, and orders them so that each comes after those that it uses.</summary>
internal sealed class DerivedPlanner(StandDefinition stand)
{
    private const int MaxLevels = 16;
    private const int MaxUses = 1000;

    private readonly OrderedDictionary<string, Step> _steps = [];

    public List<DerivedPlan> Plan()
    {
        HashSet<string> names = [];
        IEnumerable<(string, string)> entries = stand.Constants.Select(constant => ("constants", constant.Name))
            .Concat(stand.Derived.Select(derived => ("derived", derived.Channel.Name)));
        foreach ((string section, string name) in entries)
        {
            if (!YamlScalars.IsName(name))
            {
                throw new DefinitionException(StandPlan.NameRule, section, name);
            }

            if (!names.Add(name) || Owner(name) is not null)
            {
                throw new DefinitionException("a channel or a constant has this name already. Give each its own.", section, name);
            }
        }

        foreach (DerivedDefinition derived in stand.Derived)
        {
            Resolve(derived, []);
        }

        return [.. _steps.Values.Select(step => step.Plan)];
    }

    private static DefinitionException Error(DerivedDefinition derived, string problem, params object[] keys) =>
        new(problem, ["derived", derived.Channel.Name, .. keys]);

    private static DefinitionException TooDeep(DerivedDefinition derived) => Error(
        derived, $"derived channels may build on each other {MaxLevels} levels deep, and on {MaxUses} uses of channels in all. Use fewer.");

    private DeviceEntry? Owner(string channel) => DeviceEntry.OwnerOf(channel, stand.Devices);

    private string DeviceOf(string channel) => _steps.GetValueOrDefault(channel)?.Plan.Device ?? Owner(channel)!.Name;

    // A device that lists no channels may turn out to give any DEVICE.CHANNEL.
    private string[] KnownNames(Formula formula) =>
    [
        .. stand.Devices.SelectMany(device => device.Channels).Select(channel => channel.Name),
        .. stand.Derived.Select(derived => derived.Channel.Name),
        .. stand.Constants.Select(constant => constant.Name),
        .. stand.Devices.Where(device => device.Channels.Count == 0).Select(device => device.Name),
        .. formula.Names.Where(name => stand.Devices.Any(device => device.MayGive(name))),
    ];

    private void Resolve(DerivedDefinition derived, string[] path)
    {
        string name = derived.Channel.Name;
        if (_steps.ContainsKey(name))
        {
            return;
        }

        if (path.Contains(name))
        {
            string cycle = string.Join(" → ", path.SkipWhile(other => other != name).Append(name));
            throw Error(derived, $"derived channels form a cycle: {cycle}. Break it.");
        }

        if (path.Length >= MaxLevels)
        {
            throw TooDeep(derived);
        }

        Formula formula = new(derived.Formula, problem => Error(derived, problem, "formula"));
        formula.RequireNames(KnownNames(formula));
        foreach (DerivedDefinition used in stand.Derived.Where(other => formula.Names.Contains(other.Channel.Name)))
        {
            Resolve(used, [.. path, name]);
        }

        Step step = Define(derived, formula);
        _steps[name] = step is { Levels: <= MaxLevels, Uses: <= MaxUses } ? step : throw TooDeep(derived);
    }

    private Step Define(DerivedDefinition derived, Formula formula)
    {
        StatedValue[] constants = [.. stand.Constants.Where(constant => formula.Names.Contains(constant.Name))];
        string[] inputs = [.. formula.Names.Except(constants.Select(constant => constant.Name))];
        if (inputs.Length == 0)
        {
            throw Error(derived, "the formula uses no channel. Put a fixed value under 'constants'.", "formula");
        }

        string clock = ClockOf(derived, inputs);
        string values = string.Join(' ', constants.Select(constant => Invariant($"{constant.Name}={constant.Value}")));
        ChannelDefinition channel = derived.Channel with
        {
            // Part of the fingerprint that recordings hold.
            Field = $"{formula.Text}|{clock}|{values}",
            Window = derived.InheritsWindow ? WindowOf(clock) : derived.Channel.Window,
        };
        ErrorModel errors = new() { Terms = channel.TypeB, Formula = formula.Text, Constants = constants };
        Step?[] below = [.. inputs.Select(_steps.GetValueOrDefault)];
        return new(
            new DerivedPlan(channel, errors, clock, DeviceOf(clock)),
            Levels: 1 + below.Max(step => step?.Levels ?? 0),
            Uses: below.Sum(step => 1 + (step?.Uses ?? 0)));
    }

    private int WindowOf(string channel) =>
        _steps.GetValueOrDefault(channel)?.Plan.Channel.Window
        ?? Owner(channel)!.Channels.FirstOrDefault(listed => listed.Name == channel)?.Window
        ?? ChannelDefinition.DefaultWindow;

    private string ClockOf(DerivedDefinition derived, string[] inputs)
    {
        if (derived.Align is { } align)
        {
            return inputs.Contains(align)
                ? align
                : throw Error(derived, $"'{align}' is not a channel of the formula. {Spelling.Hint(align, inputs)}", "align");
        }

        if (Array.Find(inputs, input => DeviceOf(input) != DeviceOf(inputs[0])) is { } other)
        {
            throw Error(
                derived,
                $"'{inputs[0]}' and '{other}' come from different devices, so their readings are not simultaneous. "
                + $"To pair each reading of one with the other's nearest in time, write {{ formula: ..., align: {inputs[0]} }}.");
        }

        return inputs[0];
    }

    private sealed record Step(DerivedPlan Plan, int Levels, int Uses);
}
