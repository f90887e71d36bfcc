using System.CommandLine;
using Instrument.Cli.Loading;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Server.Hosting;
using Instrument.Server.Notifications;

namespace Instrument.Cli.Stands;

internal sealed class NotifyCommand : Command
{
    private readonly Argument<string> _file =
        new("STAND.yaml") { Description = "The stand file.", DefaultValueFactory = _ => "stand.yaml" };

    public NotifyCommand()
        : base(
            "notify",
            "Send a test message to each receiver under 'notify', without touching any device.\nExample: instrument notify stand.yaml")
    {
        Arguments.Add(_file);
        SetAction((parsed, _) => RunAsync(parsed.GetRequiredValue(_file)));
    }

    private static async Task<int> RunAsync(string path)
    {
        ServiceDefinition service = StandLoader.Load(path);
        if (service.Notify.Count == 0)
        {
            throw new InputException($"{path}: it names nobody to notify. Add, for example, 'notify: [{{ webhook: https://... }}]'.");
        }

        int code = ExitCode.Done;
        foreach (NotifySettings target in service.Notify)
        {
            (string receiver, string? failure) = await Notifier.TestAsync(target, service.Stand.Details.Name);
            Console.WriteLine(ResultPrinter.Safe(failure is null ? $"Sent to {receiver}." : $"NOT sent to {receiver}: {failure}."));
            code = failure is null ? code : ExitCode.EquipmentFailed;
        }

        return code;
    }
}
