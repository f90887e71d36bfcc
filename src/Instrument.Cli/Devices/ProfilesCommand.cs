using System.CommandLine;
using Instrument.Acquisition.Profiles;
using Instrument.Cli.Results;
using Instrument.Core;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Devices;

/// <summary><c>instrument profiles</c>: the shipped profiles, or the settings of one.</summary>
internal sealed class ProfilesCommand : Command
{
    private readonly Argument<string?> _name =
        new("PROFILE") { Description = "Show this profile's settings, or search for this word.", Arity = ArgumentArity.ZeroOrOne };

    private readonly Option<string> _search = Text(
        "--search", "WORDS", "List only the profiles with these words, such as 'fluke' or 'balance'.");
    private readonly Option<bool> _yaml = new("--yaml") { Description = "Print a shipped profile's file, to start your own from." };
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON document." };

    public ProfilesCommand()
        : base("profiles",
            "List the instruments that are built in, or show the settings of one.\nExample: instrument profiles keysight-34401a")
    {
        Arguments.Add(_name);
        this.AddOptions(_search, _yaml, _json);
        SetAction(Run);
    }

    private static Profile Load(string name) => ProfileCatalog.Load(name, place: "profiles", drivers: DeviceOptions.Drivers.All);

    private static Profile[] Search(string words) =>
        [.. ProfileCatalog.Names.Select(Load).Where(profile => ProfileCatalog.Matches(profile, words))];

    private static string Evidence(Profile profile) => profile.CheckedAgainst switch
    {
        "captures" => "captured bytes",
        "driver" => "another driver",
        "manual" => "only the manual",
        _ => "",
    };

    private static void Show(Profile profile)
    {
        string serial = profile.Yaml["serial"] is null ? "" : $", {profile.Serial.Baud} baud {profile.Serial.Format}";
        Console.WriteLine(ResultPrinter.Safe($"{profile.Name}: {profile.Title}"));
        Console.WriteLine($"Protocol {profile.ProtocolName}{serial}{(profile.Address is { } address ? $", address {address}" : "")}");
        if (profile.CheckedAgainst is not null)
        {
            Console.WriteLine($"Checked against {Evidence(profile)}; not tried on the instrument itself");
        }

        if (profile.Accuracy is { } accuracy)
        {
            Console.WriteLine(ResultPrinter.Safe($"Data sheet accuracy: {accuracy.Source}"));
        }

        if (profile.Settings.All.Count > 0)
        {
            IEnumerable<string[]> rows =
                profile.Settings.All.Select(
                    setting => new[] { setting.Name, profile.Settings[setting.Name], setting.About, setting.Allowed });
            Console.WriteLine();
            Listing.Print(Console.Out, [["SETTING", "DEFAULT", "MEANING", "TAKES"], .. rows]);
        }
    }

    private static void List(Profile[] profiles)
    {
        if (profiles.Length == 0)
        {
            Console.WriteLine("No profile has these words. The profile 'scpi' reads most meters, and 'instrument probe PORT' asks yours.");
            return;
        }

        IEnumerable<string[]> rows = profiles.Select(
            profile => new[] { profile.Name, profile.ProtocolName, Evidence(profile), profile.Title });
        Listing.Print(Console.Out, [["PROFILE", "PROTOCOL", "CHECKED AGAINST", "INSTRUMENT"], .. rows]);
    }

    private static object Summary(Profile profile) => new
    {
        profile.Name,
        profile.Title,
        Protocol = profile.ProtocolName,
        Settings = profile.Settings.All.Select(
            setting => new { setting.Name, Default = profile.Settings[setting.Name], setting.About, setting.Allowed }),
        profile.CheckedAgainst,
    };

    private int Run(ParseResult parsed)
    {
        string? name = parsed.GetValue(_name);
        bool isWord = name is not null && ProfileCatalog.ShippedText(name) is null && !File.Exists(name) && Search(name).Length > 0;
        Profile[] profiles = name is null || isWord ? Search($"{name} {parsed.GetValue(_search)}") : [Load(name)];
        if (parsed.GetValue(_yaml))
        {
            Console.Write(ProfileCatalog.ShippedText(name ?? "")
                ?? throw new InputException("--yaml: name a shipped profile, as 'instrument profiles fluke-45 --yaml'."));
        }
        else if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(new { Profiles = profiles.Select(Summary) });
        }
        else if (name is null || isWord)
        {
            List(profiles);
        }
        else
        {
            Show(profiles[0]);
        }

        return ExitCode.Done;
    }
}
