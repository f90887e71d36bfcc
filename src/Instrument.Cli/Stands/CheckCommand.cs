using System.CommandLine;
using Instrument.Acquisition.Profiles;
using Instrument.Cli.Devices;
using Instrument.Cli.Loading;
using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Engine.Procedures;
using Instrument.Engine.StandFiles;
using Instrument.Evaluation.Combining;

namespace Instrument.Cli.Stands;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "A stand, profile, budget or plan file." };

    public CheckCommand()
        : base("check", "Check a stand, profile, budget or plan file, without touching any device.\nExample: instrument check stand.yaml")
    {
        Arguments.Add(_file);
        SetAction(parsed => Console.WriteLine($"{parsed.GetRequiredValue(_file)}: {Check(parsed.GetRequiredValue(_file))}"));
    }

    private static string Check(string path)
    {
        Kind[] kinds =
        [
            new("devices", StandFile.Keys, CheckStand),
            new("protocol", Profile.CommonKeys, CheckProfile),
            new("points", PlanFile.Keys, CheckPlan),
            new("model", BudgetFile.Keys, CheckBudget),
        ];
        string[] keys = [.. YamlFile.Load(path).Entries().Select(entry => entry.Key)];

        // Where the telling key is itself mistyped, the kind that knows most of the others gives the better complaint.
        return (Array.Find(kinds, kind => keys.Contains(kind.TellingKey)) ?? kinds.MaxBy(kind => keys.Intersect(kind.Keys).Count())!)
            .Check(path);
    }

    private static string CheckStand(string path)
    {
        StandDefinition stand = StandLoader.Load(path).Stand;
        foreach (string key in (string[])["keepReadings", "keepResults"])
        {
            if (YamlFile.Load(path)["recording"]?[key] is { } age && Number.TryParse(age.Text(), out _))
            {
                Console.Error.WriteLine(
                    $"warning: {age.Error($"{age.Text()} means seconds, and anything older is deleted. For days write {age.Text()}d.").Message}");
            }
        }

        int listed = stand.Devices.Sum(device => device.Channels.Count);
        return $"a valid stand with {Counted(stand.Devices.Count, "device")}{(listed > 0 ? $" and {Counted(listed, "listed channel")}" : "")}"
            + (stand.Derived.Count > 0 ? $", from which {stand.Derived.Count} more {(stand.Derived.Count == 1 ? "is" : "are")} derived." : ".");
    }

    private static string CheckProfile(string path) =>
        $"a valid profile for the protocol '{ProfileCatalog.Load(Path.GetFullPath(path), drivers: DeviceOptions.Drivers.All).ProtocolName}'.";

    private static string CheckPlan(string path) =>
        $"a valid calibration plan with {Counted(PlanFile.Load(path, DeviceOptions.Drivers).Steps.Count, "point")}.";

    private static string CheckBudget(string path)
    {
        BudgetFile budget = BudgetFile.Load(path);

        // Only working it out shows whether the model has a value at the estimates.
        _ = new BudgetEvaluation(budget, budget.P);
        return $"a valid budget with {Counted(budget.Inputs.Count, "input")}.";
    }

    private static string Counted(int count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>
    /// A kind of file: the key that only it has, all its keys, and a check that throws <see cref="InputException"/> or says what it found.
    /// </summary>
    private sealed record Kind(string TellingKey, IEnumerable<string> Keys, Func<string, string> Check);
}
