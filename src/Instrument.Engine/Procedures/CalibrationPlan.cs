using Instrument.Acquisition.Devices;
using Instrument.Core.Text;
using Instrument.Engine.Definitions;
using Instrument.Metrology.Budgets;
using Instrument.Metrology.Calibration;
using Instrument.Metrology.Goals;
using Instrument.Metrology.Text;

namespace Instrument.Engine.Procedures;

/// <summary>One point of a plan.</summary>
/// <param name="Place">Its set value, section and direction.</param>
/// <param name="Stand">The stand under its section's settings.</param>
/// <param name="Wait">From the set point to the first reading.</param>
/// <param name="Goal">When its measurement ends.</param>
public sealed record CalibrationStep(PointPlace Place, StandDefinition Stand, TimeSpan Wait, Goal Goal)
{
    public Tolerance? Tolerance { get; init; }

    /// <summary>What the operator must do first, while the source is off.</summary>
    public string? Prompt { get; init; }

    /// <summary>The operator types what the item shows.</summary>
    public bool IsTyped { get; init; }

    /// <summary>The step of the item's display, for a typed reading.</summary>
    public Quantity? Resolution { get; init; }

    /// <summary>Of the set value, in its unit, where no channel measures it.</summary>
    public IReadOnlyList<TypeBTerm> TypeB { get; init; } = [];
}

/// <summary>The output that a plan sets.</summary>
public sealed record PlannedSource(string Device, SourceDescription Description, SourceOutput Output);

/// <summary>A calibration, checked as a whole. docs/calibration.md describes its file.</summary>
public sealed record CalibrationPlan(IReadOnlyList<CalibrationStep> Steps)
{
    public const double MaxHarmlessVolts = 30;

    public PlannedSource? Source { get; init; }

    /// <summary>What is calibrated; null where every reading is typed.</summary>
    public string? Channel { get; init; }

    /// <summary>Null where the set value is the reference.</summary>
    public string? Reference { get; init; }

    /// <summary>Of the set values.</summary>
    public string? Unit { get; init; }

    public IReadOnlyList<string> Ambient { get; init; } = [];

    public string? Item { get; init; }

    public AcceptanceRule Rule { get; init; } = new();

    public int Degree { get; init; } = 1;

    public CertificateFacts Facts { get; init; } = new();

    /// <summary>Where it is stored, unless the user names another folder.</summary>
    public required string Folder { get; init; }

    public required string Text { get; init; }

    /// <summary>The largest size of any set point in volts, if that is above <see cref="MaxHarmlessVolts"/>.</summary>
    public double? HazardousVolts
    {
        get
        {
            // An output that does not say what it gives is taken for volts.
            double? factor = Source?.Output.Unit is { } unit ? (unit.Length == 0 ? 1 : UnitRules.Factor(unit, "V")) : null;
            return Steps.Max(step => Math.Abs(step.Place.Set)) * factor is > MaxHarmlessVolts and var volts ? volts : null;
        }
    }

    public CalibrationHeader HeaderFor(string? item, long? asFound, DateTimeOffset now) =>
        new(item, now, Steps.Count, Digest.Of($"{Text}\n{Steps[0].Stand.Text}"), Rule, Facts)
        {
            SetUnit = Unit,
            Degree = Degree,
            AsFound = asFound,
            Procedure = Procedure(),
            PlanText = Text,
        };

    /// <summary>What would be sent and asked, in order. Queries that only read back are left out.</summary>
    public IEnumerable<string> DryRun()
    {
        IEnumerable<string> Sent(IEnumerable<string>? commands) => commands?.Select(command => $"{Source!.Device} ← {command}") ?? [];

        List<string> lines = [.. Sent(Source?.Description.SafeCommands), .. Sent(Source?.Description.StartCommands)];
        foreach ((int index, CalibrationStep step) in Steps.Index())
        {
            bool goesSafe = NeedsSafeState(index);
            lines.Add($"point {index + 1}: {Notation.Exact(step.Place.Set, Unit)}");
            IEnumerable<string> actions =
            [
                .. Sent(goesSafe ? Source?.Description.SafeCommands : null),
                .. step.Prompt is null ? [] : new[] { $"ask: {step.Prompt}" },
                .. Sent(Source?.Output.CommandsFor(step.Place.Set)),
                .. Sent(index == 0 || goesSafe ? Source?.Description.EnableCommands : null),
                step.IsTyped ? "ask for the reading" : $"measure {Channel}",
            ];
            lines.AddRange(actions.Select(action => $"  {action}"));
        }

        return [.. lines, .. Sent(Source?.Description.SafeCommands)];
    }

    /// <summary>The output is switched off before anyone touches the wiring, and before a meter changes its range.</summary>
    internal bool NeedsSafeState(int index) =>
        index > 0 && (Steps[index].Prompt is not null || !ReferenceEquals(Steps[index].Stand, Steps[index - 1].Stand));

    private string Procedure()
    {
        string applied = Source is null
            ? "At each point the operator applied the value"
            : "At each point the source was set, and its output switched on";
        string item = Steps.All(step => step.IsTyped) ? "the operator typed what the item showed" : "the item was read";
        string against = Reference is null
            ? "The reference value is the set value."
            : "The reference was read over the same time, and the two were compared reading by reading, "
                + "so that the noise of the source cancels.";
        return $"{applied}. After a wait, {item}. {against} The error is the reading less the reference value.";
    }
}
