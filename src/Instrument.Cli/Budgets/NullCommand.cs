using System.CommandLine;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Instrument.Cli.Results;
using Instrument.Core;
using Instrument.Metrology.Text;
using Instrument.Server.Http;
using Instrument.Server.Measuring;
using Instrument.Server.Network;
using static Instrument.Cli.CommandOptions;

namespace Instrument.Cli.Budgets;

internal sealed class NullCommand : Command
{
    private readonly Argument<string> _channel = new("CHANNEL") { Description = "A channel of the running stand." };
    private readonly Option<string> _server =
        Text("--server", "ADDRESS", "The stand, as HOST:PORT or a URL. Default: 127.0.0.1:5180. A token is taken from INSTRUMENT_TOKEN.");
    private readonly Option<long?> _count =
        new("--count") { HelpName = "N", Description = "Measure the zero over this many readings. Default: about 100, in 2 to 50 s." };
    private readonly Option<string> _duration = Text("--duration", "TIME", "Measure it for this long, as 30s.");
    private readonly Option<bool> _clear = new("--clear") { Description = "Remove the channel's null." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the channel's result as JSON." };

    public NullCommand()
        : base("null", "Measure a running channel's zero, and subtract it from here on.\nExample: instrument null strain --duration 10s")
    {
        Arguments.Add(_channel);
        this.AddOptions(_server, _count, _duration, _clear, _json);
        SetAction((parsed, _) => Run(parsed));
    }

    private static Uri Address(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out Uri? address)
            && address.Scheme is "http" or "https"
            ? address
            : throw new InputException($"--server: '{text}' is not an address. Write it as 127.0.0.1:5180 or https://stand-3:5180.");

    private static async Task<JsonObject> Send(HttpRequestMessage request, Uri server)
    {
        using HttpClient client =
            new(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false }) { Timeout = TimeSpan.FromHours(1.1) };
        try
        {
            client.DefaultRequestHeaders.Authorization =
                Secret.Read(null, HttpSettings.TokenVariable) is { } token ? new("Bearer", token) : null;
            using HttpResponseMessage response = await client.SendAsync(request);
            JsonObject? answer = await response.Content.ReadFromJsonAsync<JsonObject>();
            string problem = ResultPrinter.Safe($"{server}: {answer?["detail"] ?? "this is not a stand."}");
            return response.IsSuccessStatusCode && answer?["name"] is not null ? answer
                : (int)response.StatusCode is 409 or 429 or >= 500 ? throw new EquipmentException(problem)
                : throw new InputException(problem);
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException or System.Text.Json.JsonException or FormatException or InvalidOperationException)
        {
            throw new EquipmentException(
                $"No stand answers at {server} ({error.Message.TrimEnd('.')}). Start one with 'instrument run', or name it with --server.",
                error);
        }
    }

    private async Task<int> Run(ParseResult parsed)
    {
        (string channel, Uri server, bool clears) =
            (parsed.GetRequiredValue(_channel), Address(parsed.GetValue(_server) ?? "127.0.0.1:5180"), parsed.GetValue(_clear));
        MeasureRequest goal = new(parsed.GetValue(_count), parsed.GetSeconds(_duration));
        if (new[] { goal.Count is not null, goal.Duration is not null, clears }.Count(isGiven => isGiven) > 1)
        {
            throw new InputException("Give only one of --count, --duration and --clear.");
        }

        using HttpRequestMessage request =
            new(clears ? HttpMethod.Delete : HttpMethod.Post, new Uri(server, $"/api/channels/{Uri.EscapeDataString(channel)}/null"))
            {
                Content = clears ? null : JsonContent.Create(goal with { Max = goal.Count is null ? null : MeasurementGate.MaxSeconds }),
            };
        JsonObject result = await Send(request, server);
        if (parsed.GetValue(_json))
        {
            JsonPrinter.Print(result);
            return ExitCode.Done;
        }

        (JsonNode? zero, string? unit) = (result["zero"], (string?)result["unit"]);
        Console.WriteLine(ResultPrinter.Safe(zero is null
            ? $"{channel} has no null."
            : $"{channel}: {Notation.Matching((double)zero["value"]!, (double?)zero["u"] ?? 0, unit)} is subtracted from here on (u = "
                + $"{Notation.Digits((double?)zero["u"], 2, unit)}, from {zero["n"]} readings)."));
        return ExitCode.Done;
    }
}
