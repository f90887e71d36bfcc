using System.CommandLine;
using Instrument.Acquisition.Transports;
using Instrument.Core;

namespace Instrument.Cli.Stands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> _file =
        new("STAND.yaml") { Description = "The file to write.", DefaultValueFactory = _ => "stand.yaml" };

    public InitCommand()
        : base(
            "init",
            "Write a commented stand file for the ports that are present. Sends nothing to them.\nExample: instrument init stand.yaml")
    {
        Arguments.Add(_file);
        SetAction(parsed => Write(parsed.GetRequiredValue(_file)));
    }

    private static void Write(string path)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path}: exists already, and is left as it is. Name another file.");
        }

        IReadOnlyList<PortInfo> ports = new PortFinder().List();
        File.WriteAllText(path, StarterStand.For(ports));
        Console.WriteLine(
            $"Wrote {path} for {ports.Count} {(ports.Count == 1 ? "port" : "ports")}. Look it over, then start it with: "
            + $"instrument run {path}");
    }
}
