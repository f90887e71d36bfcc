using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Instrument.Core;
using Instrument.Core.Stands;
using Instrument.Server.Http;
using Instrument.Server.Tests.Hosting;

namespace Instrument.Server.Tests.Http;

public class AccessTests
{
    private const string Token = "a-token-for-this-test";

    [Fact]
    public async Task On_loopback_foreign_hosts_and_origins_are_refused()
    {
        await using Served served = await Served.Start(Served.Devices + "http: { hosts: [stand.example] }");
        string own = served.Client.BaseAddress!.Authority;
        (string Host, string? Origin, int Status)[] cases =
        [
            (own, null, 200), ("localhost:1", null, 200), ("[::1]", null, 200), (own, $"http://{own}", 200), ("stand.example", "https://stand.example", 200),
            ("other.example", null, 403), ("localhost.other.example", null, 403), ("192.0.2.1", null, 403),
            (own, "http://other.example", 403), (own, "http://127.0.0.1:1", 403), (own, "null", 403),
        ];

        foreach ((string host, string? origin, int status) in cases)
        {
            Assert.Equal((host, origin, status), (host, origin, await Status(served, "POST", "api/channels/vref/reset", ("Host", host), ("Origin", origin))));
        }

        Assert.Equal(5, served.Service.Stand.RecentEvents.Count(happened => happened.Kind == EventKind.Reset));
    }

    [Fact]
    public async Task Beyond_loopback_every_route_but_the_health_check_needs_the_token()
    {
        TempFolder folder = new();
        folder.Write("token", Token + "\n");
        await using Served served = await Served.Start(Served.Devices + "http: { listen: 0.0.0.0:0, tokenFile: token }", folder);

        foreach (string route in (string[])["", "api/channels", "api/events", "metrics", "openapi/v1.json", "api/readings.csv"])
        {
            Assert.Equal(401, await Status(served, "GET", route));
        }

        Assert.Equal(401, await Status(served, "GET", "api/channels", ("Authorization", $"Bearer {Token}x")));
        Assert.Equal(401, await Status(served, "GET", "api/channels", ("Authorization", "Basic !!")));
        Assert.Equal(200, await Status(served, "GET", "api/channels", ("Authorization", $"Bearer {Token}")));
        Assert.Equal(200, await Status(served, "GET", "api/channels",
            ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{Token}"))}")));
        Assert.Equal(403, await Status(served, "GET", "api/channels", ("Authorization", $"Bearer {Token}"), ("Host", "other.example")));
        Assert.Equal(System.Text.Json.JsonValueKind.Null, (await served.Get("healthz")).GetProperty("problems").ValueKind);
    }

    [Fact]
    public void A_short_token_is_refused_without_being_shown()
    {
        using TempFolder folder = new();
        HttpSettings settings = new(new IPEndPoint(IPAddress.Any, 0), [], folder.Write("token", "hunter2"));

        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(settings.Token).Message);
    }

    [Fact]
    public async Task With_a_certificate_the_service_speaks_https()
    {
        TempFolder folder = new();
        using X509Certificate2 certificate = TestCertificate.Write(folder, "stand");
        await using Served served = await Served.Start(Served.Devices + "http: { certificate: stand.crt, key: stand.key }", folder);
        using SocketsHttpHandler trusting = new() { UseProxy = false };
        trusting.SslOptions.CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { certificate },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using HttpClient client = new(trusting);

        Assert.Equal("https", served.Service.Address.Scheme);
        Assert.Contains("vref", await client.GetStringAsync(new Uri(served.Service.Address, "api/channels")));
    }

    [Fact]
    public async Task One_stream_too_many_is_refused_and_other_routes_still_answer()
    {
        await using Served served = await Served.Start();
        HttpResponseMessage[] streams = await Task.WhenAll(
            Enumerable.Range(0, RouteLimits.MaxStreams + 1).Select(_ => served.Client.GetAsync("api/events", HttpCompletionOption.ResponseHeadersRead)));

        Assert.Single(streams, stream => stream.StatusCode == HttpStatusCode.TooManyRequests);
        Assert.Equal(200, await Status(served, "GET", "api/channels"));
        Array.ForEach(streams, stream => stream.Dispose());
    }

    private static async Task<int> Status(Served served, string method, string route, params (string Name, string? Value)[] headers)
    {
        using HttpRequestMessage request = new(new HttpMethod(method), route);
        foreach ((string name, string? value) in headers.Where(header => header.Value is not null))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using HttpResponseMessage response = await served.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return (int)response.StatusCode;
    }
}
