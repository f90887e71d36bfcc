using Instrument.Core;
using Instrument.Core.Yaml;
using Instrument.Server.Network;
using MimeKit;

namespace Instrument.Server.Notifications;

/// <summary>One entry of the stand file's <c>notify</c> list.</summary>
public abstract record NotifySettings
{
    public static readonly string[] Keys =
        ["webhook", "webhookFile", "email", "server", "from", "username", "passwordFile", "authority", "tls", "heartbeat", "queue"];

    /// <summary>The time between signs of life; null for none.</summary>
    public TimeSpan? Heartbeat { get; init; }

    /// <summary>How many messages wait through an outage. Beyond that the oldest go, and are counted.</summary>
    public int Queue { get; init; } = 1000;

    public static NotifySettings Read(YamlValue entry)
    {
        NotifySettings target = entry.AllowKeys(Keys)["email"] is null ? WebhookSettings.ReadOwn(entry) : MailSettings.ReadOwn(entry);
        return target with { Heartbeat = entry["heartbeat"]?.Interval(min: 1, max: 30 * 86400), Queue = entry["queue"]?.Integer(1, 100_000) ?? target.Queue };
    }

    /// <summary>Reads its secrets and certificates.</summary>
    internal abstract INoticeSender Open();
}

/// <param name="Address">Where to post, unless it is in <paramref name="File"/>.</param>
/// <param name="File">Holds an address that is a secret.</param>
internal sealed record WebhookSettings(Uri? Address, string? File) : NotifySettings
{
    public static WebhookSettings ReadOwn(YamlValue entry)
    {
        entry.AllowKeys("webhook", "webhookFile", "heartbeat", "queue");
        return (entry["webhook"], entry["webhookFile"]) switch
        {
            ({ } address, null) => new(Parse(address.Text(), address.Error), null),
            (null, { } file) => new(null, file.FullPath()),
            _ => throw entry.Error("give exactly one of 'webhook', 'webhookFile' and 'email'."),
        };
    }

    internal override INoticeSender Open() =>
        new WebhookSender(Address ?? Parse(Secret.Read(File, "")!, problem => new InputException($"{File}: {problem}")));

    // The message never repeats the address, which may be a secret.
    private static Uri Parse(string text, Func<string, InputException> error) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? address) && address is { Scheme: "http" or "https", UserInfo: "" }
            ? address
            : throw error("write it as https://host/path, without a user name.");
}

/// <param name="Server">smtp:// or smtps://.</param>
/// <param name="From">The sender.</param>
/// <param name="To">The recipients, with commas between.</param>
internal sealed record MailSettings(Uri Server, string From, string To) : NotifySettings
{
    public const string PasswordVariable = "INSTRUMENT_SMTP_PASSWORD";

    public string? Username { get; init; }

    public string? PasswordFile { get; init; }

    /// <summary>A PEM file of the authorities to trust in place of the system's.</summary>
    public string? Authority { get; init; }

    public bool UsesTls { get; init; }

    public static MailSettings ReadOwn(YamlValue entry)
    {
        YamlValue server = entry.AllowKeys([.. Keys.Except(["webhook", "webhookFile"])]).Required("server");
        if (!Uri.TryCreate(server.Text(), UriKind.Absolute, out Uri? address)
            || address is not { Scheme: "smtp" or "smtps", UserInfo: "", Host.Length: > 0 })
        {
            throw server.Error("write it as smtp://host:587 for STARTTLS, or smtps://host:465. A password goes into 'passwordFile'.");
        }

        YamlValue email = entry.Required("email");
        string[] to = [.. (email.IsList ? email.Items() : [email]).Select(Mailbox)];
        if (to.Length == 0)
        {
            throw email.Error("name at least one address.");
        }

        MailSettings mail = new(address, entry["from"] is { } from ? Mailbox(from) : to[0], string.Join(", ", to))
        {
            Username = (entry["passwordFile"] is null ? entry["username"] : entry.Required("username"))?.Text(),
            PasswordFile = entry["passwordFile"]?.FullPath(),
            Authority = entry["authority"]?.FullPath(),
        };
        mail = mail with { UsesTls = address.Scheme == "smtps" || (entry["tls"]?.Boolean() ?? (!address.IsLoopback || mail.Authority is not null)) };
        return mail is { UsesTls: false, Username: not null } && !address.IsLoopback
            ? throw entry.Required("tls").Error("a password is never sent over the network without TLS. Remove this key, or 'username'.")
            : mail;
    }

    internal override INoticeSender Open() => new MailSender(this);

    private static string Mailbox(YamlValue value) =>
        !value.Text().Any(char.IsControl) && MailboxAddress.TryParse(value.Text(), out MailboxAddress? mailbox) && mailbox.Domain.Length > 0
            ? mailbox.ToString()
            : throw value.Error($"'{value.Text()}' is not an address such as lab@example.org.");
}
