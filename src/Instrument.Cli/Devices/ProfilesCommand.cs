using System.CommandLine;
using Instrument.Acquisition.Profiles;
using Instrument.Cli.Results;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument profiles</c>: the shipped profiles, or the settings of one.</summary>
internal sealed class ProfilesCommand : Command
{
    private readonly Argument<string?> _name = new(
        "PROFILE")
    { Description = "Show this profile's settings.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _yaml = new("--yaml") { Description = "Print a shipped profile's file, to start your own from." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document." };

    public ProfilesCommand()
        : base("profiles",
            "List the instruments that are built in, or show the settings of one.\nExample: instrument profiles keysight-34401a")
    {
        Arguments.Add(_name);
        this.AddOptions(_yaml, _json);
        SetAction(Run);
    }

    private static void Show(Profile profile)
    {
        Console.WriteLine(ResultPrinter.Safe($"{profile.Name}: {profile.Title}"));
        Console.WriteLine($"Protocol {profile.ProtocolName}"
            + (profile.Yaml["serial"] is null ? "" : $", {profile.Serial.Baud} baud {profile.Serial.Format}")
            + (profile.Address is { } address ? $", address {address}" : ""));
        if (profile.Accuracy is { } accuracy)
        {
            Console.WriteLine(ResultPrinter.Safe($"Data sheet accuracy: {accuracy.Source}"));
        }

        if (profile.Settings.All.Count > 0)
        {
            Console.WriteLine();
            Listing.Print(Console.Out,
                [["SETTING", "DEFAULT", "MEANING", "TAKES"],
                    .. profile.Settings.All.Select(
                        setting => new[] { setting.Name, profile.Settings[setting.Name], setting.About, setting.Allowed })]);
        }
    }

    private static object Summary(Profile profile) => new
    {
        profile.Name,
        profile.Title,
        Protocol = profile.ProtocolName,
        Settings = profile.Settings.All.Select(
            setting => new { setting.Name, Default = profile.Settings[setting.Name], setting.About, setting.Allowed }),
    };

    private int Run(ParseResult parsed)
    {
        string? name = parsed.GetValue(_name);
        Profile[] profiles = [.. (name is null ? ProfileCatalog.Names : [name])
            .Select(each => ProfileCatalog.Load(each, place: "profiles", drivers: DeviceOptions.Drivers.All))];
        if (parsed.GetValue(_yaml))
        {
            Console.Write(
                ProfileCatalog.ShippedText(name ?? "")
                    ?? throw new Core.InputException("--yaml: name a shipped profile, as 'instrument profiles fluke-45 --yaml'."));
        }
        else if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { Profiles = profiles.Select(Summary) });
        }
        else if (name is not null)
        {
            Show(profiles[0]);
        }
        else
        {
            Listing.Print(Console.Out,
                [["PROFILE", "PROTOCOL", "INSTRUMENT"],
                    .. profiles.Select(profile => new[] { profile.Name, profile.ProtocolName, profile.Title })]);
        }

        return ExitCode.Done;
    }
}
