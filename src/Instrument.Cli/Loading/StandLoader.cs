using Instrument.Cli.Devices;
using Instrument.Core.Stands;
using Instrument.Core.Yaml;
using Instrument.Engine.Definitions;
using Instrument.Engine.StandFiles;
using Instrument.Reports.Measurements;
using Instrument.Server.Hosting;

namespace Instrument.Cli.Loading;

/// <summary>Loads stand files with every driver that the program has.</summary>
internal static class StandLoader
{
    public static ServiceDefinition Load(string path) => ServiceDefinition.Load(path, DeviceOptions.Drivers);

    public static ServiceDefinition Demo()
    {
        using StreamReader text = new(typeof(StandLoader).Assembly.GetManifestResourceStream("demo.yaml")!);
        return ServiceDefinition.Parse(text.ReadToEnd(), "demo.yaml", DeviceOptions.Drivers);
    }

    /// <summary>What a stand file says for a report, for which it needs no devices.</summary>
    public static StandFacts Facts(string path)
    {
        YamlValue yaml = YamlFile.Load(path).AllowKeys(StandFile.Keys);

        // The default name is this machine's, which need not be the one that measured.
        StandFacts facts = new() { Details = StandDetails.Read(yaml) with { Name = yaml["name"]?.Text() ?? "" } };
        if (yaml["devices"] is null)
        {
            return facts.WithStandFile(YamlFile.ReadText(path), path) with { Text = null };
        }

        StandDefinition stand = Load(path).Stand;
        return facts.WithStandFile(stand.Text!, path) with
        {
            Devices = stand.Devices.ToDictionary(entry => entry.Name, entry => entry.Describe(null, entry.Device.Interval)),
            File = (path, stand.ErrorModels()),
        };
    }
}
