using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Instrument.Acquisition;
using Instrument.Acquisition.Discovery;
using Instrument.Acquisition.Profiles;
using Instrument.Acquisition.Transports;
using Instrument.Core;
using Instrument.Core.Json;
using Instrument.Engine;
using Instrument.Engine.Definitions;
using Instrument.Engine.Snapshots;
using Instrument.Server.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Instrument.Server.Setup;

internal sealed record ListedDevice(string Name, string Title, string Port, IReadOnlyList<ChannelForm> Channels)
{
    /// <summary>Null where the page may not change them.</summary>
    public DeviceSettings? Written { get; init; }

    /// <summary>What is in force.</summary>
    public required ProfileFields Fields { get; init; }
}

/// <summary>The stand file as the forms show it; or, with <paramref name="Obstacle"/>, why it cannot be edited.</summary>
internal sealed record StandForms(string? Obstacle, string? Version, IReadOnlyList<ListedDevice> Devices, DetailsForm? Details = null);

internal sealed record ProfileChoice(string Name, string Title);

internal sealed record Choices(IReadOnlyList<OfferedPort> Ports, IReadOnlyList<ProfileChoice> Profiles);

internal sealed record SettingField(string Name, string About, string Allowed, string Value);

internal sealed record ProfileFields(int Baud, string Format, int? Address, IReadOnlyList<SettingField> Settings)
{
    public static ProfileFields Of(Profile profile) => new(profile.Serial.Baud, profile.Serial.Format, profile.Address,
        [.. profile.Settings.All.Select(one => new SettingField(one.Name, one.About, one.Allowed, profile.Settings[one.Name]))]);
}

internal sealed record Identified(string Heard, int? Baud, string? Format, IReadOnlyList<string> Profiles);

internal sealed record ChannelEdit(string Version, int Device, int Index, ChannelForm? Channel);

internal sealed record DeviceEdit(string Version, int Device, DeviceSettings? Values);

internal sealed record DetailsEdit(string Version, DetailsForm? Values);

internal sealed record DeviceRemoval(string Version, int Device);

/// <summary>The routes of the Set-up page.</summary>
/// <param name="access">The running stand.</param>
/// <param name="editor">Null for a stand without a file, for which there is always an obstacle.</param>
/// <param name="drivers">Those of the program.</param>
/// <param name="obstacle">Why a request may not edit, or null.</param>
internal sealed partial class SetupRoutes(
    StandAccess access, StandFileEditor? editor, DriverRegistry drivers, Func<HttpRequest, string?> obstacle)
{
    private const int MaxLooks = 1200;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(500);

    // One look at a port at a time; and the stand gets a port only once the look has let go of it.
    private static readonly SemaphoreSlim Looking = new(1);

    private StandFileEditor Editor => editor!;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/setup", Show).RequireRateLimiting(RouteLimits.Heavy);
        RouteGroupBuilder setup = routes.MapGroup("/setup").RequireRateLimiting(RouteLimits.Change).AddEndpointFilter((call, next) =>
            obstacle(call.HttpContext.Request) is { } why ? throw new HttpProblemException(StatusCodes.Status403Forbidden, why)
                : next(call));
        setup.MapGet("/choices", Offer);
        setup.MapPost("/profile", (DeviceForm form) => ProfileFields.Of(form.LoadProfile(drivers)));
        setup.MapPost("/identify", Identify);
        setup.MapPost("/preview", Preview);
        setup.MapPost("/add", Add);
        setup.MapPost("/remove", Remove);
        setup.MapPost("/device", EditDevice);
        setup.MapPost("/channel", EditChannel);
        setup.MapPost("/details", EditDetails);
    }

    private static async Task Alone(Func<Task> look, CancellationToken left)
    {
        if (!await Looking.WaitAsync(TimeSpan.FromSeconds(10), left))
        {
            throw new HttpProblemException(StatusCodes.Status409Conflict, "Another page is trying an instrument. Close its form first.");
        }

        try
        {
            await look();
        }
        finally
        {
            Looking.Release();
        }
    }

    // As the prober spells it out.
    [GeneratedRegex(@"(\\[rn])+$")]
    private static partial Regex LineEnd();

    private static YamlSpan DeviceIn(string text, int index) =>
        YamlSpan.Parse(text).Child("devices")?.Child(index) ?? throw new InputException("The stand file has no such device.");

    private StandForms Show(HttpRequest request)
    {
        if (obstacle(request) is { } why)
        {
            return new(why, null, []);
        }

        try
        {
            string text = Editor.Read();
            (StandDefinition stand, YamlSpan written) = (Editor.Parse(text), YamlSpan.Parse(text));
            IEnumerable<ListedDevice> devices = stand.Devices.Zip(written.Child("devices")?.Children ?? [], Describe);
            return new(null, StandFileEditor.VersionOf(text), [.. devices], DetailsForm.Of(written));
        }
        catch (InputException wrong)
        {
            return new($"Mend the stand file in a text editor first. {wrong.Message}", null, []);
        }
    }

    private ListedDevice Describe(DeviceEntry device, YamlSpan entry)
    {
        IEnumerable<ChannelForm> channels = entry.Child("channels") is { Children: [_, ..] listed }
            ? listed.Select(ChannelForm.Of)
            : LiveNames(device.Name).Select(name => new ChannelForm(name, null, null, null, []) { Limits = [], Terms = [] });
        return new(device.Name, device.Device.Profile.Title, device.Device.Profile.NeedsPort ? device.Device.Port : "", [.. channels])
        {
            Written = DeviceSettings.Of(device, entry),
            Fields = ProfileFields.Of(device.Device.Profile),
        };
    }

    private IEnumerable<string> LiveNames(string device) =>
        access.Stand.Snapshot.Channels.Where(channel => channel.Device == device && channel.Formula is null)
            .Select(channel => channel.Name);

    private Choices Offer() => new(InstrumentPorts.List(),
    [
        .. ProfileCatalog.Names.Where(name => !name.StartsWith("simulat", StringComparison.Ordinal))
            .Select(name => ProfileCatalog.Load(name, drivers: drivers.All))
            .Where(DeviceForm.IsOffered)
            .Select(profile => new ProfileChoice(profile.Name, profile.Title)),
    ]);

    /// <summary>A second reader would take readings from the stand's own device, or break into its commands.</summary>
    private PortAddress Unused(string? text, string? but = null)
    {
        PortAddress port = InstrumentPorts.Check(text);
        return access.Stand.Definition.Devices
            .FirstOrDefault(entry => entry.Name != but && InstrumentPorts.AreSame(entry.Device.Port, port.Text)) is { } user
            ? throw new InputException($"'{user.Name}' is on {port} already. For a second device on a bus, add it in the stand file.")
            : port;
    }

    private async Task<Identified> Identify(DeviceForm form, CancellationToken left)
    {
        PortAddress port = Unused(form.Port);
        if (Prober.ProfileOf(port) is { } decided)
        {
            return new("", null, null, [decided]);
        }

        using CancellationTokenSource end = access.Until(left);
        ProbeResult? found = null;
        await Alone(() => Task.Run(() => found = new Prober(port).Run(_ => { }, end.Token), end.Token), end.Token);
        return found is null
            ? throw new EquipmentException(
                $"Nothing on {port} talks or answers. Check the power and the cable, or choose the profile yourself.")
            : new(LineEnd().Replace(found.Heard, ""), found.Serial?.Baud, found.Serial?.Format,
                [.. found.Profiles.Where(DeviceForm.IsOffered).Select(one => one.Name)]);
    }

    /// <summary>Runs the device by itself, unrecorded, for as long as the page listens.</summary>
    private async Task Preview(DeviceForm form, HttpResponse response, CancellationToken left)
    {
        Unused(form.Port);
        StandDefinition draft =
            Editor.ParseDraft(YamlEdit.Set(StandFileEditor.Empty, ["devices", 0], (form with { Channels = null }).ToEntry(drivers)));
        using CancellationTokenSource end = access.Until(left);
        await Alone(
            async () =>
            {
                await using Stand trial = Stand.Start(draft with { Recording = draft.Recording with { Folder = null } });
                for (int look = 0; look < MaxLooks; look++)
                {
                    await Task.Delay(LookInterval, end.Token);
                    StandSnapshot now = trial.Snapshot;
                    var channels = now.Channels.Select(channel => new
                    {
                        channel.Name,
                        Text = channel.Window is { IsStale: false, Mean: not null } window ? window.ToString()[(channel.Name.Length + 2)..]
                            : "no reading",
                    });
                    DeviceSnapshot device = now.Devices[0];
                    string state = $"{device.State.Word()}: {ClientWording.Of(device.Message)}";
                    await JsonLines.SendAsync(response, new { State = state, Channels = channels }, end.Token);
                }
            },
            end.Token);
    }

    private Task Add(DeviceForm form, CancellationToken left)
    {
        Unused(form.Port);
        JsonObject entry = form.ToEntry(drivers);
        return Alone(
            () =>
            {
                Editor.Change(form.Version ?? "", text => YamlEdit.Set(text, ["devices", Editor.Parse(text).Devices.Count], entry));
                return Task.CompletedTask;
            },
            left);
    }

    private void Remove(DeviceRemoval removal) =>
        Editor.Change(removal.Version, text => YamlEdit.Remove(text, ["devices", removal.Device]));

    private void EditDetails(DetailsEdit edit) =>
        Editor.Change(edit.Version, (edit.Values ?? throw new InputException("values: they are missing.")).WriteInto);

    private void EditDevice(DeviceEdit edit) => Editor.Change(edit.Version, text =>
    {
        YamlSpan entry = DeviceIn(text, edit.Device);
        DeviceEntry device = Editor.Parse(text).Devices[edit.Device];
        DeviceSettings before = DeviceSettings.Of(device, entry)
            ?? throw new InputException("A source, and a device with a profile file of its own, are set in the stand file.");
        DeviceSettings after = edit.Values ?? throw new InputException("values: they are missing.");
        if ((after.Port ?? "") != (before.Port ?? ""))
        {
            Unused(after.Port, but: device.Name);
        }

        return after.WriteInto(text, edit.Device);
    });

    private void EditChannel(ChannelEdit edit) => Editor.Change(edit.Version, text =>
    {
        object[] channels = ["devices", edit.Device, "channels"];
        if (DeviceIn(text, edit.Device).Child("channels") is not { Children: [_, ..] })
        {
            // Once one is listed, those that are not would vanish.
            IEnumerable<string> names = LiveNames(Editor.Parse(text).Devices[edit.Device].Name);
            text = YamlEdit.Set(text, channels, new JsonArray([.. names.Select(name => new JsonObject { ["name"] = name })]));
        }

        YamlSpan entry = DeviceIn(text, edit.Device).Child("channels")?.Child(edit.Index)
            ?? throw new InputException("The device has no such channel.");
        text = entry.Text is { } bare ? YamlEdit.Set(text, [.. channels, edit.Index], new JsonObject { ["name"] = bare }) : text;
        return (edit.Channel ?? throw new InputException("channel: it is missing.")).WriteInto(text, [.. channels, edit.Index], entry);
    });
}
