using Instrument.Acquisition;
using Instrument.Acquisition.Devices;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Engine.StandFiles;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Text;

namespace Instrument.Engine.Procedures;

/// <summary>Reads a calibration's plan with its stand file, and checks every point against every limit.</summary>
public sealed class PlanFile
{
    private const int MaxSteps = 5000;

    private static readonly string[] StepKeys = ["measure", "tolerance", "typed", "resolution", "typeB"];
    private static readonly string[] SectionKeys = [.. StepKeys, "points", "direction", "repeat", "range", "settings", "prompt"];

    private readonly YamlValue _plan;
    private readonly DriverRegistry _drivers;
    private readonly string _standPath;
    private readonly StandDefinition _stand;
    private readonly PlannedSource? _source;
    private readonly string? _unit;

    private PlanFile(YamlValue plan, DriverRegistry drivers)
    {
        (_plan, _drivers) = (plan.AllowKeys(Keys), drivers);
        _standPath = plan["stand"]?.FullPath() ?? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(plan.File))!, "stand.yaml");
        _stand = StandFile.Load(_standPath, drivers);
        _source = plan["source"] is { } source ? SourceOf(source) : null;
        _unit = _source?.Output.Unit is { Length: > 0 } own ? own : plan["unit"]?.Name();
        if (plan["unit"] is { } stated && stated.Text() != _unit)
        {
            throw stated.Error($"the source's output is set in {_unit}. Leave the key out.");
        }
    }

    public static IReadOnlyCollection<string> Keys { get; } =
        ["stand", "source", "channel", "reference", "unit", "sections", "ambient", "rule", "guardBand", "degree", .. SectionKeys, .. CertificateFacts.Keys];

    /// <exception cref="InputException">A file is wrong, or a point lies outside a limit. Nothing has been sent.</exception>
    public static CalibrationPlan Load(string path, DriverRegistry? drivers = null)
    {
        string text = YamlFile.ReadText(path);
        return new PlanFile(YamlFile.Parse(text, path), drivers ?? DriverRegistry.Standard).Read(text);
    }

    private (TimeSpan Wait, Goal Goal) MeasureOf(YamlValue? measure)
    {
        measure?.AllowKeys("wait", "count", "duration", "untilU", "settle", "max");
        Goal goal = new()
        {
            Count = measure?["count"]?.Integer(1, 1_000_000),
            Duration = measure?["duration"]?.Seconds(),
            UntilU = measure?["untilU"] is { } target ? Quantity.Read(target).Positive().ChangeIn(ChannelUnit()) : null,
            Max = measure?["max"]?.Seconds(),
            Settle = measure?["settle"]?.Boolean() ?? false,
        };
        try
        {
            // A live output is never left to wait for ever.
            goal = (goal.HasEnd ? goal : goal with { Count = 50 }).Validate();
            TimeSpan wait = measure?["wait"] is not { } time ? TimeSpan.FromSeconds(1)
                : time.Text() is "0" or "0s" ? default
                : time.Interval(min: 0, max: 86400);
            return (wait, goal with { Max = goal.Max ?? (goal.Duration ?? 0) + 3600 });
        }
        catch (InputException wrong) when (measure is not null && !wrong.Message.StartsWith(measure.File, StringComparison.Ordinal))
        {
            throw measure.Error(wrong.Message);
        }
    }

    private CalibrationPlan Read(string text)
    {
        if (_plan["sections"] is not null && _plan["points"] is { } both)
        {
            throw both.Error("give either 'points' or 'sections'.");
        }

        IEnumerable<YamlValue> sections =
            _plan["sections"]?.Items().Select(section => section.AllowKeys(["name", .. SectionKeys])) ?? [_plan];
        List<CalibrationStep> steps = [.. sections.SelectMany(StepsOf).Take(MaxSteps + 1)];
        if (steps.Count is 0 or > MaxSteps)
        {
            throw _plan.Error($"a plan has from 1 to {MaxSteps} points.");
        }

        CertificateFacts facts = CertificateFacts.Read(_plan);
        YamlValue? channel = steps.TrueForAll(step => step.IsTyped) ? null : _plan.Required("channel");
        if (_plan["reference"] is { } reference && reference.Text() == channel?.Text())
        {
            throw reference.Error("a channel cannot be its own reference.");
        }

        // The two are subtracted by a formula, in which square brackets enclose a name.
        if (channel is not null && _plan["reference"] is { } other && $"{channel.Text()}{other.Text()}".AsSpan().ContainsAny('[', ']'))
        {
            throw other.Error("channels that are compared cannot have square brackets in their names. Rename them in the stand file.");
        }

        return new([.. steps.Select((step, index) => step with { Place = step.Place with { Direction = DirectionOf(steps, index) } })])
        {
            Source = _source,
            Channel = ChannelOf(channel),
            Reference = ChannelOf(_plan["reference"]),
            Unit = _unit,
            Ambient = [.. _plan["ambient"]?.Items().Select(ChannelOf).OfType<string>() ?? []],
            Item = (_plan["item"] is { IsMap: true } item ? item["id"] : _plan["item"])?.Name() ?? _stand.Details.DeviceUnderTest,
            Rule = AcceptanceRule.Read(_plan["rule"], _plan["guardBand"]),
            Degree = _plan["degree"]?.Integer(1, 5) ?? 1,
            Facts = facts with { Operator = facts.Operator ?? _stand.Details.Operator, Ambient = _stand.Details.Ambient },
            Folder = _stand.Recording.Folder ?? Path.Combine(Path.GetDirectoryName(_standPath)!, "instrument-data"),
            Text = text,
        };
    }

    private static Direction DirectionOf(List<CalibrationStep> steps, int index) =>
        (index == 0 || steps[index - 1].Place.Section != steps[index].Place.Section ? 0 : Math.Sign(steps[index].Place.Set - steps[index - 1].Place.Set)) switch
        {
            > 0 => Direction.Up,
            < 0 => Direction.Down,
            _ => Direction.None,
        };

    private string? ChannelUnit() => _stand.ErrorModels().Find(_plan["channel"]?.Text() ?? "")?.Unit ?? _unit;

    private string? ChannelOf(YamlValue? name)
    {
        StandErrorModels channels = _stand.ErrorModels();
        return name is null || channels.Find(name.Text()) is not null
            ? name?.Text()
            : throw name.Error($"the stand has no channel '{name.Text()}'. {Spelling.Hint(name.Text(), channels.Names)}");
    }

    private PlannedSource SourceOf(YamlValue source)
    {
        YamlValue name = source.IsMap ? source.AllowKeys("device", "output", "min", "max").Required("device") : source;
        DeviceEntry device = _stand.Devices.FirstOrDefault(entry => entry.Name == name.Text())
            ?? throw name.Error(
                $"the stand has no device '{name.Text()}'. {Spelling.Hint(name.Text(), _stand.Devices.Select(entry => entry.Name))}");
        SourceDescription description =
            device.Device.Source ?? throw name.Error($"the profile of '{device.Name}' has no outputs, so it is no source.");
        YamlValue? Key(string key) => source.IsMap ? source[key] : null;

        SourceOutput output = Key("output") is { } wanted ? description.Output(wanted.Text(), wanted.Place)
            : description.Outputs is [var only] ? only
            : throw source.Error($"name its 'output': {string.Join(", ", description.Outputs.Select(one => one.Name))}.");
        double? Limit(string key) => Key(key) is { } limit ? Quantity.Read(limit).ValueIn(output.Unit) : null;

        // The plan's own limits can only narrow the profile's.
        return new(
            device.Name,
            description,
            output with { Min = Math.Max(output.Min, Limit("min") ?? output.Min), Max = Math.Min(output.Max, Limit("max") ?? output.Max) });
    }

    private IEnumerable<CalibrationStep> StepsOf(YamlValue section, int number)
    {
        YamlValue? Key(string key) => section[key] ?? _plan[key];

        string? name = section == _plan ? null : section["name"]?.Name() ?? $"{number + 1}";
        double? range = Key("range")?.Positive();
        StandDefinition stand = StandUnder(Key("settings"), Key("range"));
        List<(double Set, YamlValue Place)> points = PlanPoints.Read(section.Required("points"), _unit, Key("direction"));
        IEnumerable<(double Set, YamlValue Place)> repeated =
            Enumerable.Repeat(points, Key("repeat")?.Integer(1, 1000) ?? 1).SelectMany(all => all);
        foreach ((int index, (double set, YamlValue place)) in repeated.Index())
        {
            YamlValue? own = place.IsMap && place["set"] is not null ? place.AllowKeys(["set", "prompt", .. StepKeys]) : null;
            YamlValue? Own(string key) => own?[key] ?? Key(key);

            _source?.Output.Check(set, place.Place);
            (TimeSpan wait, Goal goal) = MeasureOf(Own("measure"));
            bool isTyped = Own("typed")?.Boolean() ?? false;
            string?[] prompts =
            [
                index == 0 && (number == 0 || section["prompt"] is not null) ? Key("prompt")?.Text() : null,
                own?["prompt"]?.Text() ?? (_source is null ? $"Apply {Notation.Exact(set, _unit)}." : null),
            ];
            yield return new(new(set, Direction.None, name, range), stand, wait, goal)
            {
                Tolerance = Own("tolerance") is { } tolerance ? new Tolerance(tolerance, range) : null,
                Prompt = prompts.Any(prompt => prompt is not null) ? string.Join(' ', prompts.OfType<string>()) : null,
                IsTyped = isTyped,
                Resolution = isTyped
                    ? Quantity.Read(Own("resolution") ?? throw place.Error("a typed reading needs the 'resolution' of its display."))
                        .Positive()
                    : null,
                TypeB = TypeBTerm.ReadAll(Own("typeB"), "set value", unit: _unit),
            };
        }
    }

    /// <summary>
    /// The stand with a section's settings in place of its file's. A range is also set on a meter that has such a setting.
    /// </summary>
    private StandDefinition StandUnder(YamlValue? settings, YamlValue? range)
    {
        List<(string Device, string Key, string Value)> changes = [];
        if (range is not null && _plan["channel"] is { } channel && DeviceEntry.OwnerOf(channel.Text(), _stand.Devices) is { } meter
            && meter.Device.Profile.Yaml["settings"]?["range"] is not null)
        {
            changes.Add((meter.Name, "range", range.Text()));
        }

        foreach (YamlValue device in settings?.Entries() ?? [])
        {
            if (device.Key == _source?.Device || _stand.Devices.All(entry => entry.Name != device.Key))
            {
                throw device.Error("name a meter of the stand. The source keeps the settings under which the plan was checked.");
            }

            changes.AddRange(device.Entries().Select(setting => (device.Key, setting.Key, setting.Text())));
        }

        try
        {
            IEnumerable<(int, string, string)> placed = changes.Select(change =>
                (_stand.Devices.Index().First(entry => entry.Item.Name == change.Device).Index, change.Key, change.Value));
            return changes.Count == 0 ? _stand : StandFile.Parse(YamlSections.WithSettings(_stand.Text!, placed), _standPath, _drivers);
        }
        catch (InputException wrong)
        {
            throw (settings ?? range)!.Error($"the stand does not take this. {wrong.Message}");
        }
    }
}
