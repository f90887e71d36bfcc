using Instrument.Core.Yaml;

namespace Instrument.Server.Mqtt;

/// <summary>The stand file's <c>mqtt</c> section.</summary>
internal sealed record MqttSettings(Uri Broker, string Topic)
{
    public const string PasswordVariable = "INSTRUMENT_MQTT_PASSWORD";

    public static readonly string[] Keys =
        ["broker", "topic", "interval", "queue", "username", "passwordFile", "authority", "certificate", "key"];

    public bool UsesTls => Broker.Scheme == "mqtts";

    public int Port => Broker.Port > 0 ? Broker.Port : UsesTls ? 8883 : 1883;

    /// <summary>The time between a channel's results.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How many results, and apart from them how many events, wait for an absent broker. Beyond that the oldest go, and are counted.
    /// </summary>
    public int Queue { get; init; } = 5000;

    public string? Username { get; init; }

    public string? PasswordFile { get; init; }

    /// <summary>A PEM file of the authorities to trust in place of the system's.</summary>
    public string? Authority { get; init; }

    public string? Certificate { get; init; }

    public string? Key { get; init; }

    public static MqttSettings Read(YamlValue section, string stand)
    {
        MqttSettings plain =
            new(BrokerOf(section.AllowKeys(Keys).Required("broker")), TopicOf(section["topic"]) ?? $"instrument/{TopicLevel(stand)}");
        if (!plain.UsesTls && (section["authority"] ?? section["certificate"] ?? section["key"]) is { } needsTls)
        {
            throw needsTls.Error("has no effect without TLS. Begin the broker's address with mqtts://.");
        }

        return plain with
        {
            Interval = section["interval"]?.Interval(min: 0.1) ?? plain.Interval,
            Queue = section["queue"]?.Integer(1, 100_000) ?? plain.Queue,
            Username = (section["passwordFile"] is null ? section["username"] : section.Required("username"))?.Text(),
            PasswordFile = section["passwordFile"]?.FullPath(),
            Authority = section["authority"]?.FullPath(),
            Certificate = (section["key"] is null ? section["certificate"] : section.Required("certificate"))?.FullPath(),
            Key = section["key"]?.FullPath(),
        };
    }

    /// <summary>A name as one level of a topic: what MQTT would take for a separator or a wildcard is percent-encoded.</summary>
    public static string TopicLevel(string name) =>
        string.Concat(name.Select(letter => letter is '%' or '/' or '+' or '#' ? $"%{(int)letter:X2}" : letter.ToString()));

    // The message never repeats the address, which may hold a password.
    private static Uri BrokerOf(YamlValue value) =>
        !Uri.TryCreate(value.Text(), UriKind.Absolute, out Uri? broker)
            || broker.Scheme is not ("mqtt" or "mqtts")
            || broker.Host.Length == 0
            ? throw value.Error("write it as mqtt://host:1883, or mqtts://host:8883 for TLS.")
            : broker.UserInfo.Length == 0 ? broker
            : throw value.Error("the stand file is recorded, so it must hold no password. Use 'username' and 'passwordFile'.");

    private static string? TopicOf(YamlValue? value) =>
        value is null ? null
        : value.Name().TrimEnd('/') is { Length: > 0 } topic && !topic.AsSpan().ContainsAny('+', '#') ? topic
        : throw value.Error("a topic to publish under cannot be empty or hold + or #.");
}
