using System.Net;
using System.Text.Json.Nodes;
using Instrument.Core.Yaml;
using Instrument.Engine.Events;
using Instrument.Server.Notifications;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Notifications;

/// <summary>To real receivers on loopback, which are absent at first.</summary>
[Trait("Category", "Slow")]
public sealed class DeliveryTests : IDisposable
{
    private const string MailServer = """
        import ssl, sys, time
        from aiosmtpd.controller import Controller
        from aiosmtpd.smtp import AuthResult
        class Print:
            async def handle_DATA(self, server, session, envelope):
                print(envelope.rcpt_tos, envelope.content.decode(), flush=True)
                return "250 OK"
        tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        tls.load_cert_chain(sys.argv[2], sys.argv[3])
        Controller(Print(), hostname="127.0.0.1", port=int(sys.argv[1]), tls_context=tls, require_starttls=True, auth_required=True,
            authenticator=lambda s, e, n, m, login: AuthResult(success=login.password == b"secret", handled=False)).start()
        time.sleep(300)
        """;

    private readonly TempFolder _folder = new();
    private readonly int _port = Loopback.FreePort();

    private static string Failing => Served.Devices.Replace("high: 11", "high: 9.5");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_webhook_gets_the_beginning_and_the_end_in_order_after_its_outage()
    {
        string notify = $"\nname: '<!channel>'\nnotify: [{{ webhook: 'http://127.0.0.1:{_port}/hook' }}]";
        await using Served served = await Served.Start(Failing + notify);
        await Wait.Until(() => IsRaised(served, AlarmKind.Notification));
        await File.WriteAllTextAsync(served.File, Served.Devices + notify);
        await Wait.Until(() => !IsRaised(served, AlarmKind.Value));

        using HttpListener hook = new() { Prefixes = { $"http://127.0.0.1:{_port}/" } };
        hook.Start();
        JsonNode[] posted = [await Take(hook), await Take(hook)];

        Assert.Equal(["raised", "cleared"], posted.Select(json => (string?)json["state"]));
        Assert.All(posted, json => Assert.Equal(("<!channel>", "vref", "value"), ((string?)json["stand"], (string?)json["channel"], (string?)json["kind"])));
        Assert.Matches("^ALARM &lt;!channel&gt;: vref: .* above the limit of 9.5 V", (string?)posted[0]["text"]);
        await Wait.Until(() => !IsRaised(served, AlarmKind.Notification));
    }

    [Fact]
    public async Task Mail_goes_through_starttls_with_a_password_after_the_servers_outage_but_not_to_a_stranger()
    {
        await Outside.RequirePythonModule("aiosmtpd");
        TestCertificate.Write(_folder, "mail").Dispose();
        TestCertificate.Write(_folder, "other").Dispose();
        string Entry(string authority) => $$"""
            { email: [a@example.org, b@example.org], server: 'smtp://127.0.0.1:{{_port}}', username: stand,
              passwordFile: '{{_folder.Write("password", "secret")}}', authority: '{{_folder[authority]}}' }
            """;
        await using Served served = await Served.Start($"{Failing}\nnotify: [{Entry("mail.crt")}]");
        await Wait.Until(() => IsRaised(served, AlarmKind.Notification));

        using Child server = Child.Start(Outside.Python, "-c", MailServer, $"{_port}", _folder["mail.crt"], _folder["mail.key"]);
        await Wait.Until(() => server.Output.Contains("Stand:", StringComparison.Ordinal));

        Assert.Matches(@"(?s)a@example.org.*b@example.org.*Subject: ALARM .*vref", server.Output);
        (_, string? failure) = await Notifier.TestAsync(NotifySettings.Read(YamlFile.Parse(Entry("other.crt"), "stand.yaml")), "bench");
        Assert.Contains("certificate", failure);
    }

    private static bool IsRaised(Served served, AlarmKind kind) => served.Service.Stand.Snapshot.Alarms.Any(alarm => alarm.Kind == kind);

    private static async Task<JsonNode> Take(HttpListener hook)
    {
        HttpListenerContext request = await hook.GetContextAsync().WaitAsync(Wait.Deadline);
        JsonNode json = (await JsonNode.ParseAsync(request.Request.InputStream))!;
        request.Response.Close();
        return json;
    }
}
